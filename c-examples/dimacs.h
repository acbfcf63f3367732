/* A small reader of plain DIMACS for the examples. The `neuroglue` command reads many more files. */
#ifndef DIMACS_H
#define DIMACS_H

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ipasir.h"

/* Skips white space, comments and the header, and counts lines. Returns the next character. */
static int dimacs_skip(FILE *file, long *line) {
    int skipping = 0, next;
    while ((next = getc(file)) != EOF) {
        if (next == '\n') ++*line, skipping = 0;
        else if (next == 'c' || next == 'p') skipping = 1;
        else if (!skipping && !isspace(next)) break;
    }
    return next;
}

/* Reads the number that starts with `next`. Returns whether it is a literal or 0. */
static int dimacs_number(FILE *file, int next, int32_t *number) {
    const int sign = next == '-' ? -1 : 1;
    int64_t size = 0;
    if (next == '-') next = getc(file);
    if (!isdigit(next)) return 0;
    for (; isdigit(next); next = getc(file))
        if ((size = 10 * size + (next - '0')) > INT32_MAX) return 0;
    ungetc(next, file);
    *number = sign * (int32_t)size;
    return next == EOF || isspace(next);
}

/* Adds the clauses of a file. Returns its largest variable, or -1 after printing an error. */
static int32_t dimacs_read(void *solver, const char *path) {
    FILE *file = fopen(path, "r");
    const char *error = NULL;
    int32_t literal = 0, largest = 0;
    long line = 1;
    int next;
    if (!file) {
        fprintf(stderr, "%s: %s\n", path, strerror(errno));
        return -1;
    }
    /* SATLIB's files end at a '%'. */
    while ((next = dimacs_skip(file, &line)) != EOF && next != '%') {
        if (!dimacs_number(file, next, &literal)) {
            error = "expected a number between -2147483647 and 2147483647";
            break;
        }
        if (abs(literal) > largest) largest = abs(literal);
        ipasir_add(solver, literal);
    }
    if (ferror(file)) error = strerror(errno);
    if (!error && literal) error = "the last clause lacks its 0";
    if (error) fprintf(stderr, "%s:%ld: %s\n", path, line, error);
    fclose(file);
    return error ? -1 : largest;
}

#endif
