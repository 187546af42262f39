#pragma once

#include <QString>
#include <QTest>

namespace chirpscope::test {

/// The path of a real recording or table under `../shared/data`, beside the checkout.
QString sharedFile(const QString& relativePath);
bool hasSharedData();

} // namespace chirpscope::test

/// Reports the running test as skipped when the real recordings are absent.
#define REQUIRE_SHARED_DATA()                                                                      \
    if (!chirpscope::test::hasSharedData())                                                        \
    QSKIP("../shared/data is not present")
