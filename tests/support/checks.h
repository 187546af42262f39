#pragma once

#include <QTest>

#include <cmath>

#define CHECK_NEAR(actual, expected, tolerance)                                                    \
    do {                                                                                           \
        const double got = (actual);                                                               \
        const double wanted = (expected);                                                          \
        QVERIFY2(                                                                                  \
            std::abs(got - wanted) <= (tolerance),                                                 \
            qPrintable(                                                                            \
                QString(#actual " is %1, not %2").arg(got, 0, 'g', 15).arg(wanted, 0, 'g', 15)));  \
    } while (false)

#define CHECK_CONTAINS(text, part)                                                                 \
    do {                                                                                           \
        const QString& whole = (text);                                                             \
        QVERIFY2(whole.contains(part), qPrintable("the text is: " + whole));                       \
    } while (false)
