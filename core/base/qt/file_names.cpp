#include "core/base/qt/file_names.h"

#include <QRegularExpression>

namespace chirpscope {

QString safeFileName(const QString& text) {
    constexpr qsizetype mostBytes = 80;
    static const QRegularExpression unsafe(R"((?:[^\p{L}\p{M}\p{N}.+()-]|\.{2,})+)");
    static const QRegularExpression ends(R"(^[-._+]+|[._]+$)");
    static const QRegularExpression device(R"(^(con|prn|aux|nul|com\d|lpt\d)(\.|$))",
                                           QRegularExpression::CaseInsensitiveOption);
    // Through UTF-8, because a pattern matches nothing in text that holds half a surrogate pair.
    QString name = QString::fromUtf8(text.left(1000).toUtf8()).replace(unsafe, "_").remove(ends);
    while (name.toUtf8().size() >= mostBytes) {
        name.chop(name.back().isLowSurrogate() ? 2 : 1);
    }
    name.remove(ends);
    return name.isEmpty() || name.contains(device) ? '_' + name : name;
}

} // namespace chirpscope
