#include "core/render/styled_text.h"

#include <QRegularExpression>

namespace chirpscope {
namespace {

StyledText withScientificName(const QString& text) {
    constexpr int mostEpithets = 2;
    static const QRegularExpression genus(R"(^\p{Lu}(\p{Ll}+|\.)(?=$|[ _,;:]))");
    static const QRegularExpression qualifier(
        R"(^[ _](spp?|ssp|subsp|var|cf|aff|nr|x|×)\.?(?=$|[ _,;:]))");
    static const QRegularExpression epithet(R"(^[ _]\p{Ll}[\p{Ll}-]+(?=$|[ _,;:]))");
    // After "sp." come a morphospecies' letter or a note, and no epithet.
    static const QRegularExpression unnamed(R"(^[ _]spp?\.?$)");
    static const QRegularExpression commonName(R"(^\S+[ _]\p{Lu})");
    const QString first = genus.match(text).captured();
    if (first.isEmpty() || commonName.match(text).hasMatch()) {
        return text;
    }
    StyledText styled(first, true);
    QString rest = text.mid(first.size());
    for (int epithets = 0; epithets < mostEpithets;) {
        const QString upright = qualifier.match(rest).captured();
        const QString word = upright.isEmpty() ? epithet.match(rest).captured() : upright;
        if (word.isEmpty() || unnamed.match(word).hasMatch()) {
            break;
        }
        styled += StyledText(word, upright.isEmpty());
        rest.remove(0, word.size());
        epithets += upright.isEmpty() ? 1 : 0;
    }
    return styled + rest;
}

} // namespace

QString printableText(const QString& text) {
    return text.simplified().removeIf(
        [](QChar letter) { return letter.unicode() < 0x20 || letter.unicode() >= 0xFFFE; });
}

StyledText StyledText::marked(const QString& text) {
    static const QRegularExpression pair(
        R"((?<![\p{L}\p{N}*])\*([^*\s](?:[^*]*[^*\s])?)\*(?![\p{L}\p{N}*]))");
    const QString line = printableText(text);
    StyledText styled;
    qsizetype done = 0;
    for (const QRegularExpressionMatch& match : pair.globalMatch(line)) {
        styled += line.mid(done, match.capturedStart() - done);
        styled += StyledText(match.captured(1), true);
        done = match.capturedEnd();
    }
    return styled + line.mid(done);
}

StyledText StyledText::label(const QString& text, bool italicNames) {
    const StyledText typed = marked(text);
    const bool isMarked = std::ranges::any_of(typed.runs, &Run::italic);
    return italicNames && !isMarked ? withScientificName(typed.plain()) : typed;
}

QString StyledText::plain() const {
    QString text;
    for (const Run& run : runs) {
        text += run.text;
    }
    return text;
}

QString StyledText::html() const {
    QString text;
    for (const Run& run : runs) {
        text += run.italic ? "<i>" + run.text.toHtmlEscaped() + "</i>" : run.text.toHtmlEscaped();
    }
    return text;
}

StyledText StyledText::part(qsizetype first, qsizetype count) const {
    StyledText result;
    qsizetype start = 0;
    for (const Run& run : runs) {
        const qsizetype from = std::max(first, start);
        const qsizetype to = std::min(first + count, start + run.text.size());
        if (from < to) {
            result += StyledText(run.text.mid(from - start, to - from), run.italic);
        }
        start += run.text.size();
    }
    return result;
}

StyledText& StyledText::operator+=(const StyledText& more) {
    for (const Run& run : more.runs) {
        if (!runs.empty() && runs.back().italic == run.italic) {
            runs.back().text += run.text;
        } else {
            runs.push_back(run);
        }
    }
    return *this;
}

} // namespace chirpscope
