/* tract registers its graph runtime, model transforms and kernels before `main`. We use none of
 * those lists, and their constructors reach all of tract, which would be most of the library. */
SECTIONS {
    /DISCARD/ : {
        *tract_core-*(.init_array .text.startup)
        *tract_linalg-*(.init_array .text.startup)
        *tract_nnef-*(.init_array .text.startup)
    }
}
INSERT AFTER .text;
