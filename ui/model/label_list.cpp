#include "ui/model/label_list.h"

#include <QSet>

#include <array>

namespace chirpscope::ui {

void addLabels(std::vector<Label>& list, const std::vector<AttributeValue>& values,
               const std::vector<Label>& labels, bool giveDigits) {
    // Of middling lightness, to show on dark and light spectrograms and under black text.
    // The second ten are deeper or paler, and come into use with the syllables of a song.
    constexpr std::array<QRgb, 20> colours{0x4fa8ff, 0x4cc95a, 0xf5c518, 0xff7eb6, 0x2cc7b8,
                                           0xb79bff, 0xff9440, 0xb5c94a, 0xff6b61, 0xb0a69a,
                                           0xe040d0, 0x9fe3f5, 0xb8792e, 0x5f74f0, 0xffc9a3,
                                           0x2e9668, 0xd6456f, 0xb6f0a0, 0x6f93a8, 0x9a9420};
    QSet<QString> names{QString()};
    QSet<QString> keys;
    for (const Label& label : list) {
        names << label.name;
        keys << label.key;
    }
    for (const AttributeValue& value : values) {
        keys << value.key;
    }
    const std::size_t first = list.size();
    for (Label label : labels) {
        if (!names.contains(label.name)) {
            const QColor own(label.colour);
            label.colour =
                (own.isValid() ? own : QColor(colours[list.size() % colours.size()])).name();
            label.key = keys.contains(label.key) ? QString() : label.key;
            names << label.name;
            keys << label.key;
            list.push_back(label);
        }
    }
    int digit = 1;
    for (std::size_t index = first; giveDigits && index < list.size(); ++index) {
        while (keys.contains(QString::number(digit))) {
            ++digit;
        }
        if (list[index].key.isEmpty() && digit <= 9) {
            list[index].key = QString::number(digit++);
        }
    }
}

QColor LabelList::colourOf(const QString& name, const QColor& otherwise) const {
    const auto found = std::ranges::find(**this, name, &Label::name);
    return found == (*this)->end() ? otherwise : QColor(found->colour);
}

} // namespace chirpscope::ui
