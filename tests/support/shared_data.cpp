#include "tests/support/shared_data.h"

#include <QDir>

namespace chirpscope::test {

QString sharedFile(const QString& relativePath) {
    return QDir::cleanPath(SOURCE_DIR "/../shared/data/" + relativePath);
}

bool hasSharedData() {
    return QDir(sharedFile("")).exists();
}

} // namespace chirpscope::test
