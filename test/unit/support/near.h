/* Compares doubles, which cmocka's own assertion would first round to floats. */
#ifndef REHEAT_TEST_NEAR_H
#define REHEAT_TEST_NEAR_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* NaN is inside no range. */
#define assert_between(value, low, high)                                                           \
    check_between((value), (low), (high), #value, __FILE__, __LINE__)

#define assert_within(value, expected, tolerance)                                                  \
    assert_between(value, (expected) - (tolerance), (expected) + (tolerance))

static inline void check_between(double value, double low, double high, const char *text,
                                 const char *file, int line)
{
    if (value >= low && value <= high)
        return;
    print_error("%s is %.12g, outside %.12g to %.12g\n", text, value, low, high);
    _fail(file, line);
}

#endif
