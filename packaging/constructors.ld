/* tract registers its graph runtime and model transforms before `main`. We call neither, but these
 * constructors reach all of its operators, which would be four fifths of the library. Those of
 * tract-linalg stay: they register the matrix kernels. */
SECTIONS {
    /DISCARD/ : {
        *tract_core-*(.init_array .text.startup)
        *tract_nnef-*(.init_array .text.startup)
    }
}
INSERT AFTER .text;
