#include "ui/panels/events_model.h"

#include "core/reports/measured_table.h"
#include "ui/panels/value_text.h"
#include "ui/style/theme.h"

namespace chirpscope::ui {

EventsModel::EventsModel(Workspace& workspace) : workspace_(workspace), values_(workspace) {
    updateColumns();
    workspace.measurementSettings.watch(this, [this] { updateColumns(); });
    const EventList* events = &workspace.events;
    connect(events, &EventList::aboutToRestructure, this, &EventsModel::beginResetModel);
    connect(events, &EventList::restructured, this, &EventsModel::endResetModel);
    connect(events, &EventList::rowEdited, this,
            [this](int row) { emit dataChanged(index(row, 0), index(row, columnCount() - 1)); });
    connect(&values_, &EventValues::arrived, this, [this] {
        if (rowCount() > 0) {
            emit dataChanged(index(0, firstMeasurementColumn()),
                             index(rowCount() - 1, columnCount() - 1));
        }
    });
}

void EventsModel::updateColumns() {
    auto columns = measurementColumns(MeasureOptions::from(*workspace_.measurementSettings));
    if (columns.size() == measured_.size()) {
        measured_ = std::move(columns);
        return;
    }
    beginResetModel();
    measured_ = std::move(columns);
    endResetModel();
}

int EventsModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : workspace_.events.size();
}

int EventsModel::firstMeasurementColumn() const {
    return OwnColumnCount + static_cast<int>(workspace_.events.table().extraColumns.size());
}

int EventsModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : firstMeasurementColumn() + static_cast<int>(measured_.size());
}

bool EventsModel::holdsText(int column) const {
    return column == Id || column == Label ||
           (column >= OwnColumnCount && column < firstMeasurementColumn());
}

QString EventsModel::textAt(const Event& event, int column) const {
    if (column < OwnColumnCount) {
        return column == Id ? event.id : event.label;
    }
    return event.extras.value(workspace_.events.table().extraColumns[column - OwnColumnCount]);
}

std::optional<double> EventsModel::numberAt(const Event& event, int column) const {
    switch (column) {
    case Channel:
        return event.channel;
    case Begin:
        return event.time.low;
    case End:
        return event.time.high;
    case Duration:
        return event.time.size();
    case Low:
        return event.lowHz;
    case High:
        return event.highHz;
    default:
        const MeasuredValues* values = values_.of(event);
        return values != nullptr ? (*values)[column - firstMeasurementColumn()] : std::nullopt;
    }
}

std::string EventsModel::unitOf(int column) const {
    if (column >= firstMeasurementColumn()) {
        return measured_[column - firstMeasurementColumn()].unit.toStdString();
    }
    return column == Channel ? "" : column <= Duration ? "s" : "Hz";
}

QVariant EventsModel::data(const QModelIndex& index, int role) const {
    const Event& event = workspace_.events.at(index.row());
    const int column = index.column();
    if (role == Qt::TextAlignmentRole) {
        return ((holdsText(column) ? Qt::AlignLeft : Qt::AlignRight) | Qt::AlignVCenter).toInt();
    }
    if (holdsText(column)) {
        const QString text = textAt(event, column);
        const auto number = role == Qt::UserRole ? parseNumber(text.toStdString()) : std::nullopt;
        switch (role) {
        case Qt::DisplayRole:
        case Qt::EditRole:
        case Qt::UserRole:
            return number ? QVariant(*number) : text;
        case Qt::ToolTipRole:
            return text.size() > 12 ? plainToolTip(text) : QVariant();
        default:
            return {};
        }
    }
    const std::optional<double> number = numberAt(event, column);
    switch (role) {
    case Qt::DisplayRole:
        if (column >= OwnColumnCount && values_.of(event) == nullptr) {
            return "…";
        }
        return valueText(number, unitOf(column), 2 * workspace_.view.bounds().freq.high);
    case Qt::EditRole:
        return number ? qs(exactText(*number)) : QString();
    case Qt::UserRole:
        return number ? QVariant(*number) : QVariant();
    default:
        return {};
    }
}

QVariant EventsModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation != Qt::Horizontal) {
        return {};
    }
    if (section >= firstMeasurementColumn()) {
        const ValueColumn& column = measured_[section - firstMeasurementColumn()];
        return role == Qt::DisplayRole ? column.name
               : role == Qt::ToolTipRole
                   ? plainToolTip(column.help + (column.ravenName == column.name
                                                     ? QString()
                                                     : tr("\nRaven's “%1”.").arg(column.ravenName)))
                   : QVariant();
    }
    if (role != Qt::DisplayRole) {
        return {};
    }
    if (section >= OwnColumnCount) {

        return headingBeside(workspace_.events.table().extraColumns[section - OwnColumnCount],
                             measured_);
    }
    return QStringList{"id",    "label",      "channel", "begin_s",
                       "end_s", "duration_s", "low_hz",  "high_hz"}[section];
}

Qt::ItemFlags EventsModel::flags(const QModelIndex& index) const {
    const bool editable = index.column() != Id && index.column() != Channel &&
                          index.column() != Duration && index.column() < firstMeasurementColumn();
    return QAbstractTableModel::flags(index).setFlag(Qt::ItemIsEditable, editable);
}

bool EventsModel::setData(const QModelIndex& index, const QVariant& value, int /*role*/) {
    Event event = workspace_.events.at(index.row());
    const int column = index.column();
    const QString text = value.toString().trimmed();
    if (holdsText(column)) {
        (column == Label
             ? event.label
             : event.extras[workspace_.events.table().extraColumns[column - OwnColumnCount]]) =
            text;
        event.extras.removeIf([](const auto& extra) { return extra.value().isEmpty(); });
        workspace_.events.replace(index.row(), event, tr("typing"));
        return true;
    }
    const auto number = parseNumber(QString(text).replace(',', '.').toStdString());
    if (column == Begin || column == End) {
        (column == Begin ? event.time.low : event.time.high) = number.value_or(-1);
    } else {
        (column == Low ? event.lowHz : event.highHz) =
            text.isEmpty() ? std::nullopt : std::optional(number.value_or(-1));
    }
    const Region box = workspace_.boxOf(event);
    if (box.time.low < 0 || box.time.size() < 0 || box.freq.low < 0 || box.freq.size() < 0) {
        emit workspace_.noticed(
            {Notice::Kind::Warning,
             tr("“%1” was not entered: an edge must be a number, at least 0, on the right side of "
                "the opposite edge.")
                 .arg(text)});
        return false;
    }
    workspace_.events.replace(index.row(), event, tr("resize box"));
    workspace_.focusOnCurrentEvent();
    return true;
}

} // namespace chirpscope::ui
