#include "core/render/typesetting.h"

#include <QFontMetricsF>
#include <QPainter>

namespace chirpscope {
namespace {

QFont fontOfRun(const StyledText::Run& run, QFont font) {
    font.setItalic(run.italic);
    return font;
}

} // namespace

double textWidth(const StyledText& text, const QFont& font) {
    double width = 0;
    for (const StyledText::Run& run : text.runs) {
        width += QFontMetricsF(fontOfRun(run, font)).horizontalAdvance(run.text);
    }
    return width;
}

StyledText shortened(const StyledText& text, const QFont& font, double width) {
    if (textWidth(text, font) <= width) {
        return text;
    }
    const QString plain = text.plain();
    const auto keeping = [&](qsizetype count) {
        qsizetype head = (count + 1) / 2;
        qsizetype tail = plain.size() - count / 2;
        head -= head > 0 && plain[head - 1].isHighSurrogate() ? 1 : 0;
        tail += tail < plain.size() && plain[tail].isLowSurrogate() ? 1 : 0;
        return text.part(0, head) + "…" + text.part(tail, plain.size());
    };
    qsizetype fits = 0;
    for (qsizetype tooMany = plain.size(); tooMany - fits > 1;) {
        const qsizetype middle = (fits + tooMany) / 2;
        (textWidth(keeping(middle), font) <= width ? fits : tooMany) = middle;
    }
    return keeping(fits);
}

std::vector<StyledText> wrapped(const StyledText& text, const QFont& font, double width,
                                int mostLines) {
    const QString plain = text.plain() + ' ';
    std::vector<StyledText> lines;
    for (qsizetype start = 0; start < plain.size() - 1;) {
        const bool isLast = std::ssize(lines) + 1 >= mostLines;
        qsizetype end = isLast ? plain.size() - 1 : plain.indexOf(' ', start);
        for (qsizetype next = plain.indexOf(' ', end + 1);
             next >= 0 && textWidth(text.part(start, next - start), font) <= width;
             next = plain.indexOf(' ', end + 1)) {
            end = next;
        }
        lines.push_back(shortened(text.part(start, end - start), font, width));
        start = end + 1;
    }
    return lines;
}

void drawLabel(QPainter& painter, QPointF anchor, Qt::Alignment sides, const StyledText& text) {
    const QFont font = painter.font();
    const QFontMetricsF metrics(font);
    const auto share = [&](Qt::Alignment first, Qt::Alignment last) {
        return sides & first ? 0 : sides & last ? 1 : 0.5;
    };
    QPointF foot = anchor + QPointF(-share(Qt::AlignLeft, Qt::AlignRight) * textWidth(text, font),
                                    metrics.ascent() -
                                        share(Qt::AlignTop, Qt::AlignBottom) * metrics.height());
    for (const StyledText::Run& run : text.runs) {
        painter.setFont(fontOfRun(run, font));
        painter.drawText(foot, run.text);
        foot.rx() += textWidth({run.text, run.italic}, font);
    }
    painter.setFont(font);
}

void drawUpwards(QPainter& painter, QPointF centre, const StyledText& text) {
    painter.save();
    painter.translate(centre);
    painter.rotate(-90);
    drawLabel(painter, {}, Qt::AlignCenter, text);
    painter.restore();
}

} // namespace chirpscope
