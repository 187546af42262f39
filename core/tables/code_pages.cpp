// A table's only text may be two names of birds, which is too little for the libraries that count
// frequent letters. But each code page keeps its common letters in known ranges, and words of these
// scripts do not touch Latin letters, as accents do.
#include "core/tables/code_pages.h"

#include "core/tables/named_encoding.h"

#include <QSet>

#include <algorithm>
#include <array>
#include <vector>

namespace chirpscope {
namespace {

/// How well a letter speaks for its code page.
constexpr double commonLetter = 1;
constexpr double rareLetter = 0.6;

struct CodePage {
    const char* name;
    /// For the two bytes of a letter; null for a Cyrillic page, which has one.
    double (*weigh)(int lead, int trail);
};

constexpr bool isWithin(int byte, int low, int high) {
    return byte >= low && byte <= high;
}

constexpr double weightOf(bool isCommon, bool isRare) {
    return isCommon ? commonLetter : isRare ? rareLetter : 0;
}

/// Of two that fit equally well the earlier wins, so narrow ranges come before wide ones.
constexpr std::array<CodePage, 8> codePages{
    {{"windows-1251", nullptr},
     {"KOI8-R", nullptr},
     {"IBM866", nullptr},
     {"Shift_JIS",
      [](int lead, int) {
          return weightOf(isWithin(lead, 0x81, 0x98), isWithin(lead, 0x99, 0xEA));
      }},
     {"windows-949",
      [](int lead, int trail) {
          return weightOf(isWithin(lead, 0xB0, 0xC8) && trail > 0xA0, false);
      }},
     {"GB18030",
      [](int lead, int trail) {
          return trail > 0xA0 ? weightOf(isWithin(lead, 0xB0, 0xD7) || lead == 0xA1 || lead == 0xA3,
                                         isWithin(lead, 0xD8, 0xF7))
                              : 0;
      }},
     {"EUC-JP",
      [](int lead, int) {
          return weightOf(isWithin(lead, 0xA1, 0xA5) || isWithin(lead, 0xB0, 0xCF),
                          isWithin(lead, 0xD0, 0xF4));
      }},
     {"Big5", [](int lead, int) {
          return weightOf(isWithin(lead, 0xA1, 0xC6), isWithin(lead, 0xC9, 0xF9));
      }}}};

/// Some of the different cells that hold bytes beyond ASCII, a line each.
QByteArray foreignCells(const QByteArray& bytes) {
    constexpr qsizetype enough = 1 << 14;
    constexpr qsizetype farthest = 1 << 24;
    const auto endsCell = [](char byte) { return QByteArrayView("\t\n\r,;\"").contains(byte); };
    const auto isForeign = [](char byte) { return static_cast<uchar>(byte) >= 0x80; };
    QSet<QByteArrayView> seen;
    QByteArray cells;
    const auto* first = std::ranges::find_if(bytes, isForeign);
    const auto* at = std::find_if(std::reverse_iterator(first), bytes.rend(), endsCell).base();
    while (at != bytes.end() && cells.size() < enough && at - first < farthest) {
        const auto* end = std::find_if(at, bytes.end(), endsCell);
        if (const QByteArrayView cell(at, end);
            std::ranges::any_of(cell, isForeign) && !seen.contains(cell)) {
            seen.insert(cell);
            cells.append(cell).append('\n');
        }
        at = end == bytes.end() ? end : end + 1;
    }
    return cells;
}

/// From 0 to 1.
double fitOf(const CodePage& page, const QByteArray& cells) {
    const QString text = '\n' + decodedAs(cells, page.name).value_or("") + '\n';
    if (text.contains(QChar::ReplacementCharacter) || text.contains(QChar(0x1A))) {
        return 0;
    }
    const auto isForeign = [](QChar letter) { return letter.unicode() >= 0x80; };
    const auto byteAt = [&](qsizetype at) {
        return at < cells.size() ? static_cast<uchar>(cells[at]) : 0;
    };
    double sum = 0;
    int count = 0;
    for (qsizetype index = 1, at = 0; index + 1 < text.size(); ++index) {
        const QChar letter = text[index];
        const QChar before = text[index - 1];
        const QChar after = text[index + 1];
        if (!isForeign(letter)) {
            ++at;
            continue;
        }
        const bool isCyrillic = letter.script() == QChar::Script_Cyrillic;
        const double weight =
            page.weigh != nullptr
                ? page.weigh(byteAt(at), byteAt(at + 1))
                : weightOf(isCyrillic &&
                               (letter.isLower() || (!before.isLetter() && !after.isUpper())),
                           isCyrillic && !before.isLower() && !after.isLower());
        const bool isInAWord = isForeign(before) || isForeign(after);
        const bool touchesLatin =
            (!isForeign(before) && before.isLetter()) || (!isForeign(after) && after.isLetter());
        sum += touchesLatin ? 0 : isInAWord ? weight : weight / 2;
        ++count;
        at += 2;
    }
    return sum / std::max(count, 1);
}

} // namespace

QStringList likelyCodePages(const QByteArray& bytes) {
    constexpr double leastFit = 0.55;
    const QByteArray cells = foreignCells(bytes);
    std::vector<std::pair<double, const char*>> fits;
    for (const CodePage& page : codePages) {
        if (const double fit = fitOf(page, cells); fit > leastFit) {
            fits.emplace_back(fit, page.name);
        }
    }
    std::ranges::stable_sort(fits, std::greater(), &std::pair<double, const char*>::first);
    QStringList names;
    for (const auto& fit : fits) {
        names << fit.second;
    }
    return names;
}

} // namespace chirpscope
