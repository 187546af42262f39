#include "ui/features/summary/page_tools.h"

#include "ui/frame/plot/chart.h"

#include <QAbstractItemView>
#include <QComboBox>

namespace chirpscope::ui {

QComboBox* choiceBox(const QString& name, const QString& accessibleName) {
    auto* box = new QComboBox;
    box->setObjectName(name);
    box->setAccessibleName(accessibleName);
    box->setToolTip(accessibleName);
    box->setFocusPolicy(Qt::TabFocus);
    box->setMaxVisibleItems(24);
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setMinimumContentsLength(8);
    box->setMinimumWidth(7 * box->fontMetrics().horizontalAdvance('0'));
    return box;
}

void offer(QComboBox& box, const QStringList& values, const QString& all) {
    const QSignalBlocker quiet(box);
    const std::optional<QString> chosen = chosenIn(box);
    box.clear();
    int widest = 0;
    if (!all.isEmpty()) {
        box.addItem(all);
    }
    for (const QString& value : values) {
        box.addItem(keyText(value), value);
        widest = std::max(widest, box.fontMetrics().horizontalAdvance(value.left(48) + "00000"));
        if (value == chosen) {
            box.setCurrentIndex(box.count() - 1);
        }
    }
    box.view()->setMinimumWidth(widest);
}

std::optional<QString> chosenIn(const QComboBox& box) {
    const QVariant value = box.currentData();
    return value.isValid() ? std::optional(value.toString()) : std::nullopt;
}

QHash<QString, QColor> coloursOfLabels(const QStringList& names, const LabelList& labels) {
    QHash<QString, QColor> colours;
    for (int hue = 215; const QString& name : names) {
        colours.insert(name, labels.colourOf(name, QColor::fromHsv(hue, 100, 200)));
        hue = (hue + 137) % 360;
    }
    return colours;
}

QString keyText(const QString& value) {
    return value.isEmpty() ? Chart::tr("(none)") : value.simplified();
}

Remarks::Remarks() {
    setObjectName("remarks");
    setContentsMargins(8, 2, 8, 2);
}

void Remarks::say(const QStringList& warnings, const QString& usual) {
    setWarningColour(*this, !warnings.empty());
    setFullText((warnings.empty() ? "" : "⚠ ") + (warnings + QStringList{usual}).join(' '));
}

} // namespace chirpscope::ui
