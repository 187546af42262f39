#include "ui/model/label_list.h"

#include <QSet>

#include <array>

namespace chirpscope::ui {

std::vector<LabelStyle> stylesOf(const std::vector<Label>& labels) {
    std::vector<LabelStyle> styles;
    styles.reserve(labels.size());
    for (const Label& label : labels) {
        styles.push_back({label.name, QColor(label.colour), label.key});
    }
    return styles;
}

const LabelStyle* LabelList::find(const QString& name) const {
    const auto found = std::ranges::find(**this, name, &LabelStyle::name);
    return found == (*this)->end() ? nullptr : &*found;
}

QColor LabelList::colourOf(const QString& name, const QColor& otherwise) const {
    const LabelStyle* label = find(name);
    return label != nullptr ? label->colour : otherwise;
}

void LabelList::add(const std::vector<LabelStyle>& labels, bool giveDigits) {
    // Of middling lightness, to show on dark and light spectrograms and under black text.
    constexpr std::array<QRgb, 10> colours{0x4fa8ff, 0x4cc95a, 0xf5c518, 0xff7eb6, 0x2cc7b8,
                                           0xb79bff, 0xff9440, 0xb5c94a, 0xff6b61, 0xb0a69a};
    std::vector<LabelStyle> all = **this;
    QSet<QString> names{QString()};
    QSet<QString> keys;
    for (const LabelStyle& label : all) {
        names << label.name;
        keys << label.key;
    }
    const std::size_t first = all.size();
    for (LabelStyle label : labels) {
        if (!names.contains(label.name)) {
            label.colour =
                label.colour.isValid() ? label.colour : colours[all.size() % colours.size()];
            label.key = keys.contains(label.key) ? QString() : label.key;
            names << label.name;
            keys << label.key;
            all.push_back(label);
        }
    }
    int digit = 1;
    for (std::size_t index = first; giveDigits && index < all.size(); ++index) {
        while (keys.contains(QString::number(digit))) {
            ++digit;
        }
        if (all[index].key.isEmpty() && digit <= 9) {
            all[index].key = QString::number(digit++);
        }
    }
    set(std::move(all));
}

} // namespace chirpscope::ui
