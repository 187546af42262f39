#include "core/document/event.h"

#include <QFileInfo>

namespace chirpscope {

bool beginsOutside(const Event& event, Interval span) {
    return (span.low > 0 && event.time.low < span.low) || event.time.low >= span.high;
}

int fileMatch(const QString& named, const QString& path) {
    const auto partsOf = [](QString text) {
        return text.replace('\\', '/')
            .normalized(QString::NormalizationForm_C)
            .toCaseFolded()
            .split('/');
    };
    const QStringList theirs = partsOf(named);
    const QStringList ours = partsOf(QFileInfo(path).absoluteFilePath());
    const QString stem = QFileInfo(ours.back()).completeBaseName();
    const bool isSameName = theirs.back() == ours.back();
    if (!isSameName && theirs.back() != stem &&
        QFileInfo(theirs.back()).completeBaseName() != stem) {
        return 0;
    }
    const auto folders = theirs.rbegin() + 1;
    const auto differing = std::mismatch(folders, theirs.rend(), ours.rbegin() + 1, ours.rend());
    return (isSameName ? 2 : 1) + 2 * static_cast<int>(differing.first - folders);
}

} // namespace chirpscope
