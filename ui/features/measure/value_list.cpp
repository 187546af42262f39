#include "ui/features/measure/value_list.h"

#include "ui/frame/panels/value_text.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <QEvent>
#include <QHeaderView>

namespace chirpscope::ui {
namespace {

QString columnNames(const std::string& title, const std::string& key, const std::string& raven) {
    QString names = ValueList::tr("%1: column %2").arg(qs(title), qs(key));
    if (!raven.empty()) {
        names += ValueList::tr("\nRaven's “%1”, with the default settings").arg(qs(raven));
    }
    return names;
}

/// In a few characters: in the value's unit, or as a percentage of an energy or a power.
QString shiftText(double shift, double value, std::string_view unit) {
    if (unit.starts_with("FS")) {
        const double percent = 100 * shift / value;
        return percent < 999 ? qs("±" + fixedText(percent, 0) + "%") : ">999%";
    }
    if (shift >= 1e6) {
        return qs("±" + roundedText(shift / 1e6, 2) + "M");
    }
    if (shift >= 1e3) {
        return qs("±" + roundedText(shift / 1e3, 2) + "k");
    }
    if (shift < 1e-9) {
        return "±0";
    }
    if (shift < 0.001) { // with no zero in front, so that it fits
        return qs("±" + fixedText(shift, 4).substr(1));
    }
    return qs("±" + (shift < 0.01 ? fixedText(shift, 3) : roundedText(shift, 2)));
}

} // namespace

ValueList::ValueList() {
    setColumnCount(4);
    setHeaderHidden(true);
    setFrameShape(QFrame::NoFrame);
    setIndentation(8);
    setUniformRowHeights(true);
    setMouseTracking(true);
    setSelectionMode(QAbstractItemView::NoSelection);
    header()->setStretchLastSection(false);
    header()->setMinimumSectionSize(10);
    // Not ResizeToContents, which would measure every row again after each cell that is set.
    header()->setSectionResizeMode(QHeaderView::Fixed);
    header()->setSectionResizeMode(Title, QHeaderView::Stretch);
    header()->resizeSection(Shift, fontMetrics().horizontalAdvance("±0.000") + 8);
    for (const Measurement& measurement : measurements()) {
        const std::string raven =
            measurement.ravenNames.empty() ? "" : measurement.ravenNames[0].name;
        items_.push_back(addRow(measurement.group, measurement.title, measurement.unit,
                                columnNames(measurement.title, measurement.key, raven)));
    }
    connect(this, &QTreeWidget::expanded, this, [this] {
        resizeColumnToContents(Value);
        resizeColumnToContents(Unit);
    });
    connect(this, &QTreeWidget::itemEntered, this, &ValueList::pointAt);
    connect(this, &QTreeWidget::currentItemChanged, this, &ValueList::pointAt);
}

QTreeWidgetItem* ValueList::addRow(const std::string& group, const std::string& title,
                                   const std::string& unit, const QString& names) {
    QTreeWidgetItem* parent = topLevelItem(topLevelItemCount() - 1);
    if (parent == nullptr || parent->text(Title) != qs(group)) {
        parent = new QTreeWidgetItem(this, {qs(group)});
        parent->setFont(Title, bold(font()));
        parent->setFirstColumnSpanned(true);
        parent->setExpanded(true);
    }
    const QString brief =
        qs(title).replace("frequency", "freq.").replace("absolute slope", "|slope|");
    auto* item = new QTreeWidgetItem(parent, {brief, "", "", qs(unit)});
    item->setTextAlignment(Value, Qt::AlignRight | Qt::AlignVCenter);
    item->setToolTip(Title, names);
    return item;
}

void ValueList::setOptionalColumns(std::vector<OptionalColumn> columns) {
    if (std::ranges::equal(columns, optionalColumns_, {}, &OptionalColumn::key,
                           &OptionalColumn::key)) {
        return;
    }
    optionalItems_.clear();
    while (topLevelItem(topLevelItemCount() - 1) != items_.back()->parent()) {
        delete takeTopLevelItem(topLevelItemCount() - 1);
    }
    optionalColumns_ = std::move(columns);
    for (const OptionalColumn& column : optionalColumns_) {
        optionalItems_.push_back(addRow(column.group, column.title, column.unit,
                                        columnNames(column.title, column.key, column.ravenName)));
    }
}

void ValueList::showValue(QTreeWidgetItem& item, std::optional<double> value,
                          const std::string& unit) {
    item.setText(Value, valueText(value, unit, sampleRate_));
    item.setData(Value, Qt::UserRole, value ? QVariant(*value) : QVariant());
    item.setToolTip(Value, value ? qs(exactText(*value)) : tr("Undefined for this box"));
}

void ValueList::showValues(const MeasuredValues& values, double sampleRate) {
    values_ = values;
    sampleRate_ = sampleRate;
    for (std::size_t i = 0; i < items_.size(); ++i) {
        showValue(*items_[i], values[i], measurements()[i].unit);
    }
    showFragility(std::vector<Fragility>(items_.size()));
    for (QTreeWidgetItem* item : optionalItems_) {
        showValue(*item, std::nullopt, {});
        item->setText(Value, {});
    }
    resizeColumnToContents(Value);
    resizeColumnToContents(Unit);
}

void ValueList::showOptionalValues(const MeasuredValues& values) {
    for (std::size_t i = 0; i < std::min(values.size(), optionalItems_.size()); ++i) {
        showValue(*optionalItems_[i], values[i], optionalColumns_[i].unit);
    }
    resizeColumnToContents(Value);
}

void ValueList::showFragility(const std::vector<Fragility>& fragility) {
    fragility_ = fragility;
    for (std::size_t i = 0; i < fragility.size(); ++i) {
        QTreeWidgetItem& item = *items_[i];
        const auto& [shift, fragile] = fragility[i];
        const std::string& unit = measurements()[i].unit;
        item.setText(Shift, shift ? shiftText(*shift, values_[i].value_or(0), unit) : "");
        item.setData(Shift, Qt::UserRole, shift ? QVariant(*shift) : QVariant());
        const QString moves = tr("It moves by up to %1 %2 when the box's edges move by 10%.")
                                  .arg(valueText(shift, unit, sampleRate_), qs(unit));
        item.setToolTip(Shift, shift ? plainToolTip((fragile ? tr("Fragile. ") : "") + moves) : "");
        item.setForeground(Shift, fragile ? amber(palette()) : palette().placeholderText().color());
        item.setData(Value, Qt::ForegroundRole, fragile ? amber(palette()) : QVariant());
        QFont style = font();
        style.setItalic(fragile); // for those who cannot tell the colour
        item.setFont(Value, style);
    }
}

void ValueList::pointAt(const QTreeWidgetItem* item) {
    if (const auto found = std::ranges::find(items_, item); found != items_.end()) {
        const auto index = static_cast<std::size_t>(found - items_.begin());
        const bool fragile = index < fragility_.size() && fragility_[index].fragile;
        emit pointedAt(&measurements()[index],
                       (fragile ? tr("Fragile. ") : "") + qs(measurements()[index].help));
        return;
    }
    const auto found = std::ranges::find(optionalItems_, item);
    emit pointedAt(nullptr, found == optionalItems_.end()
                                ? QString()
                                : qs(optionalColumns_[found - optionalItems_.begin()].help));
}

void ValueList::leaveEvent(QEvent* event) {
    pointAt(nullptr);
    QTreeWidget::leaveEvent(event);
}

void ValueList::focusOutEvent(QFocusEvent* event) {
    pointAt(nullptr);
    QTreeWidget::focusOutEvent(event);
}

void ValueList::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) {
        showFragility(fragility_);
    }
    QTreeWidget::changeEvent(event);
}

} // namespace chirpscope::ui
