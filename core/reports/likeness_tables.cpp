#include "core/reports/likeness_tables.h"

#include "core/analysis/stretches.h"

#include <array>
#include <charconv>

namespace chirpscope {
namespace {

/// Every digit that single precision has.
void appendCell(std::string& line, char separator, float value) {
    std::array<char, 24> text{separator};
    line.append(text.data(), std::to_chars(text.data() + 1, text.data() + text.size(), value).ptr);
}

/// Hands `write` what `appendLines(sound, text)` makes for each sound, in order.
template <typename Append>
void writeBySound(std::size_t sounds, const Task& task, const TextSink& write,
                  const Append& appendLines) {
    inStretches(
        {0, static_cast<std::int64_t>(sounds)}, 8, task,
        [&](IndexRange some, const Task&) {
            std::string text;
            for (std::int64_t sound = some.first; sound < some.end(); ++sound) {
                appendLines(static_cast<std::size_t>(sound), text);
            }
            return text;
        },
        [&](const std::string& text) {
            write(QByteArray::fromRawData(text.data(), std::ssize(text)));
        });
}

} // namespace

void writePairs(const Likeness& likeness, std::span<const SoundName> names, bool withShift,
                Removal removal, char separator, const Task& task, const TextSink& write) {
    QByteArray heading = "file_a,id_a,file_b,id_b,similarity,lag_s";
    heading += withShift ? ",shift_hz" : "";
    std::string ending;
    for (const auto& [key, value] : removal.columns()) {
        heading += ',' + QByteArray::fromStdString(key);
        ending += separator + std::to_string(value);
    }
    write(heading.replace(',', separator) + '\n');
    std::vector<std::string> cells(names.size());
    std::ranges::transform(names, cells.begin(), [&](const SoundName& name) {
        return (textCell(name.file, separator) + separator + textCell(name.id, separator))
            .toStdString();
    });
    writeBySound(names.size(), task, write, [&](std::size_t a, std::string& text) {
        for (std::size_t b = a + 1; b < names.size(); ++b) {
            const Match match = likeness.at(a, b);
            text.append(cells[a]).append(1, separator).append(cells[b]);
            appendCell(text, separator, match.similarity);
            appendCell(text, separator, match.lagS);
            if (withShift) {
                appendCell(text, separator, match.shiftHz);
            }
            text.append(ending).append(1, '\n');
        }
    });
}

void writeMatrix(const Likeness& likeness, std::span<const SoundName> names,
                 std::span<const std::size_t> order, char separator, const Task& task,
                 const TextSink& write) {
    QByteArray heading = QByteArray("file,id,label").replace(',', separator);
    for (const std::size_t sound : order) {
        heading += separator + textCell(names[sound].file + ':' + names[sound].id, separator);
    }
    write(heading + '\n');
    writeBySound(order.size(), task, write, [&](std::size_t row, std::string& text) {
        const SoundName& name = names[order[row]];
        text += (textCell(name.file, separator) + separator + textCell(name.id, separator) +
                 separator + textCell(name.label, separator))
                    .toStdString();
        for (const std::size_t sound : order) {
            appendCell(text, separator, likeness.at(order[row], sound).similarity);
        }
        text += '\n';
    });
}

} // namespace chirpscope
