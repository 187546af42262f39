#include "ui/frame/style/elision.h"

#include <algorithm>

namespace chirpscope::ui {

QString elidedAmong(const QString& name, const QStringList& neighbours, const QFontMetrics& metrics,
                    int width) {
    if (metrics.horizontalAdvance(name) <= width) {
        return name;
    }
    // The telling part runs from the earliest place where it parts from a neighbour to the latest.
    qsizetype first = name.size();
    qsizetype end = 0;
    for (const QString& other : neighbours) {
        if (!other.isEmpty() && other != name) {
            const qsizetype shared = std::ranges::mismatch(name, other).in1 - name.begin();
            first = std::min(first, shared);
            end = std::max(end, std::min(shared + 1, name.size()));
        }
    }
    if (end == 0) {
        return metrics.elidedText(name, Qt::ElideMiddle, width);
    }
    // A number or a word that has begun to differ is kept to its end.
    while (end < name.size() && name[end].isLetterOrNumber()) {
        ++end;
    }
    const QString ellipsis(QChar(0x2026));
    const QString telling = name.left(end) + (end < name.size() ? ellipsis : QString());
    if (metrics.horizontalAdvance(telling) <= width) {
        return metrics.elidedText(name, Qt::ElideRight, width);
    }
    const bool fitsFromFirst = metrics.horizontalAdvance(ellipsis + telling.mid(first)) <= width;
    return metrics.elidedText(telling, fitsFromFirst ? Qt::ElideLeft : Qt::ElideMiddle, width);
}

} // namespace chirpscope::ui
