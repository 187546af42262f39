#pragma once

#include <QString>

#include <vector>

namespace chirpscope {

/// Text of which some parts may be in italics. A plain string converts to upright text, whatever
/// characters it holds.
struct StyledText {
    struct Run {
        QString text{};
        bool italic = false;

        bool operator==(const Run&) const = default;
    };

    StyledText() = default;
    StyledText(const QString& text, bool italic = false) {
        if (!text.isEmpty()) {
            runs.push_back({text, italic});
        }
    }
    StyledText(const char* text) : StyledText(QString(text)) {}

    /// What a user typed, with the words between a pair of asterisks in italics, as in Markdown.
    /// Any other asterisk stays as it is.
    static StyledText marked(const QString& text);
    /// The same for a label. With `italicNames`, a label without such a pair has the scientific
    /// name at its start in italics: a capitalised genus, and up to two epithets in lower case.
    /// "sp.", "cf." and the like stay upright, and so does a name such as "Common Potoo".
    static StyledText label(const QString& text, bool italicNames);

    bool isEmpty() const { return runs.empty(); }
    QString plain() const;
    QString html() const;
    /// `count` characters from the one at `first`.
    StyledText part(qsizetype first, qsizetype count) const;

    StyledText& operator+=(const StyledText& more);
    friend StyledText operator+(StyledText text, const StyledText& more) { return text += more; }
    bool operator==(const StyledText&) const = default;

    /// None is empty, and neighbours differ in style.
    std::vector<Run> runs;
};

/// On one line, and with no character that XML forbids.
QString printableText(const QString& text);

} // namespace chirpscope
