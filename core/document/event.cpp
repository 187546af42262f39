#include "core/document/event.h"

#include <QFileInfo>

namespace chirpscope {

int fileMatch(const QString& named, const QString& path) {
    const auto partsOf = [](QString text) {
        return text.replace('\\', '/')
            .normalized(QString::NormalizationForm_C)
            .toCaseFolded()
            .split('/');
    };
    const QStringList theirs = partsOf(named);
    const QStringList ours = partsOf(QFileInfo(path).absoluteFilePath());
    const auto differing =
        std::mismatch(theirs.rbegin(), theirs.rend(), ours.rbegin(), ours.rend());
    if (differing.first != theirs.rbegin()) {
        return 1 + static_cast<int>(differing.first - theirs.rbegin());
    }
    const QString stem = QFileInfo(ours.back()).completeBaseName();
    return theirs.back() == stem || QFileInfo(theirs.back()).completeBaseName() == stem ? 1 : 0;
}

} // namespace chirpscope
