#include "ui/frame/panels/events_model.h"

#include "core/reports/measured_table.h"
#include "ui/frame/panels/event_filter.h"
#include "ui/frame/panels/value_text.h"
#include "ui/frame/style/theme.h"
#include "ui/model/label_list.h"

#include <QFont>

namespace chirpscope::ui {

EventsModel::EventsModel(Workspace& workspace) : workspace_(workspace), values_(workspace) {
    updateColumns();
    workspace.measurementSettings.watch(this, [this] { updateColumns(); });
    const auto repaint = [this] {
        if (rowCount() > 0) {
            emit dataChanged(index(0, 0), index(rowCount() - 1, columnCount() - 1));
        }
    };
    const EventList* events = &workspace.events;
    connect(events, &EventList::aboutToRestructure, this, &EventsModel::beginResetModel);
    connect(events, &EventList::restructured, this, [this] {
        adopt(wantedRows());
        endResetModel();
    });
    connect(events, &EventList::thresholdChanged, this, &EventsModel::rearrange);
    connect(events, &EventList::rowsEdited, this, &EventsModel::rearrange);
    connect(events, &EventList::rowsEdited, this, repaint);
    workspace.labels().watch(this, repaint);
    settle_.setSingleShot(true);
    connect(&settle_, &QTimer::timeout, this, &EventsModel::rearrange);
    connect(&values_, &EventValues::arrived, this, [this] {
        emit valuesArrived();
        if (!settle_.isActive() &&
            (filter_->usesMeasurements() || sortColumn() >= firstMeasurementColumn())) {
            settle_.start(workspace_.events.size() / 50);
        }
    });
}

EventsModel::~EventsModel() = default;

std::vector<int> EventsModel::wantedRows() {
    const EventList& events = workspace_.events;
    filter_ = std::make_unique<EventFilter>(filterText_, *this);
    std::vector<int> rows;
    for (int row = 0; row < events.size(); ++row) {
        if (passes(events.at(row))) {
            rows.push_back(row);
        }
    }
    if (const int column = sortColumn(); column >= 0) {
        sortRows(rows, column);
    }
    return rows;
}

/// Numbers come before text, and empty cells last, in either direction.
void EventsModel::sortRows(std::vector<int>& rows, int column) const {
    struct Key {
        int rank;
        double number;
        QString text;
    };
    std::vector<Key> keys(workspace_.events.size());
    for (const int row : rows) {
        const Event& event = workspace_.events.at(row);
        const auto number = numberAt(event, column);
        const QString text =
            number || !holdsText(column) ? QString() : textAt(event, column).toCaseFolded();
        keys[row] = {number ? 0 : text.isEmpty() ? 2 : 1, number.value_or(0), text};
    }
    const bool ascending = sortOrder_ == Qt::AscendingOrder;
    std::ranges::stable_sort(rows, [key = keys.data(), ascending](int first, int second) {
        if (key[first].rank != key[second].rank) {
            return key[first].rank < key[second].rank;
        }
        const Key& a = key[ascending ? first : second];
        const Key& b = key[ascending ? second : first];
        return a.rank == 0 ? a.number < b.number : a.text < b.text;
    });
}

void EventsModel::adopt(std::vector<int> rows) {
    rows_ = std::move(rows);
    places_.assign(workspace_.events.size(), -1);
    for (int place = 0; place < rowCount(); ++place) {
        places_[rows_[place]] = place;
    }
}

void EventsModel::rearrange() {
    if (std::vector<int> rows = wantedRows(); rows != rows_) {
        beginResetModel();
        adopt(std::move(rows));
        endResetModel();
    }
}

void EventsModel::sort(int column, Qt::SortOrder order) {
    sortHeading_ = headings().value(column);
    sortOrder_ = order;
    rearrange();
}

void EventsModel::setFilter(const QString& text, Kind kind) {
    filterText_ = text.trimmed();
    kind_ = kind;
    rearrange();
}

bool EventsModel::passes(const Event& event) const {
    const bool ofKind = kind_ == Kind::All ||
                        (kind_ == Kind::Unlabelled
                             ? event.label.isEmpty()
                             : event.candidateScore.has_value() == (kind_ == Kind::Candidates));
    return ofKind && !workspace_.events.isHidden(event) && filter_->accepts(event);
}

bool EventsModel::filterUsesMeasurements() const {
    return filter_->usesMeasurements();
}

bool EventsModel::filterIsPending() const {
    const auto waits = [this](const Event& event) {
        return !workspace_.events.isHidden(event) && !isMeasured(event);
    };
    return filterUsesMeasurements() &&
           (settle_.isActive() || std::ranges::any_of(workspace_.events.table().events, waits));
}

QString EventsModel::filterProblem() const {
    return filter_->problem();
}

void EventsModel::updateColumns() {
    auto columns = measurementColumns(MeasureOptions::from(*workspace_.measurementSettings));
    if (columns.size() == measured_.size()) {
        measured_ = std::move(columns);
        return;
    }
    beginResetModel();
    measured_ = std::move(columns);
    adopt(wantedRows());
    endResetModel();
}

int EventsModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(rows_.size());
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
    if (!holdsText(column)) {
        const auto number = valueAt(event, column);
        return number ? qs(exactText(*number)) : QString();
    }
    if (column < OwnColumnCount) {
        return column == Id ? event.id : event.label;
    }
    return event.extras.value(workspace_.events.table().extraColumns[column - OwnColumnCount]);
}

std::optional<double> EventsModel::numberAt(const Event& event, int column) const {
    return holdsText(column) ? parseNumber(textAt(event, column).toStdString())
                             : valueAt(event, column);
}

std::optional<double> EventsModel::valueAt(const Event& event, int column) const {
    switch (column) {
    case Score:
        return event.candidateScore;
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
    return column <= Channel ? "" : column <= Duration ? "s" : "Hz";
}

QVariant EventsModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid()) {
        return {};
    }
    const Event& event = workspace_.events.at(rows_[index.row()]);
    const int column = index.column();
    switch (role) {
    case Qt::TextAlignmentRole:
        return ((holdsText(column) ? Qt::AlignLeft : Qt::AlignRight) | Qt::AlignVCenter).toInt();
    case Qt::DisplayRole:
        if (holdsText(column)) {
            const bool isScore = column >= OwnColumnCount && heading(column) == "score";
            const auto score = isScore ? numberAt(event, column) : std::nullopt;
            return score ? valueText(score, "", 0) : textAt(event, column);
        }
        if (column >= OwnColumnCount && values_.of(event) == nullptr) {
            values_.hurry(event);
            return "…";
        }
        return valueText(numberAt(event, column), unitOf(column),
                         2 * workspace_.view.bounds().freq.high);
    case Qt::EditRole:
        return textAt(event, column);
    case Qt::ToolTipRole:
        return textAt(event, column).size() > 12 ? plainToolTip(textAt(event, column)) : QVariant();
    case Qt::DecorationRole: {
        const LabelStyle* label = column == Label ? workspace_.labels().find(event.label) : nullptr;
        return label != nullptr ? label->colour : QVariant();
    }
    case Qt::FontRole: {
        QFont italic;
        italic.setItalic(true);
        return event.candidateScore ? italic : QVariant();
    }
    default:
        return {};
    }
}

QString EventsModel::heading(int column) const {
    if (column >= firstMeasurementColumn()) {
        return measured_[column - firstMeasurementColumn()].name;
    }
    if (column >= OwnColumnCount) {
        return headingBeside(workspace_.events.table().extraColumns[column - OwnColumnCount],
                             measured_);
    }
    return QStringList{"id",    "label",      "candidate", "channel", "begin_s",
                       "end_s", "duration_s", "low_hz",    "high_hz"}[column];
}

QStringList EventsModel::headings() const {
    QStringList names;
    for (int column = 0; column < columnCount(); ++column) {
        names << heading(column);
    }
    return names;
}

QVariant EventsModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation != Qt::Horizontal || section < 0 || section >= columnCount()) {
        return {};
    }
    if (role == Qt::ToolTipRole && section == Score) {
        return tr("A detector's score, until the event is accepted");
    }
    if (role == Qt::ToolTipRole && section >= firstMeasurementColumn()) {
        const ValueColumn& column = measured_[section - firstMeasurementColumn()];
        return plainToolTip(column.help + (column.ravenName == column.name
                                               ? QString()
                                               : tr("\nRaven's “%1”.").arg(column.ravenName)));
    }
    return role == Qt::DisplayRole ? heading(section) : QVariant();
}

Qt::ItemFlags EventsModel::flags(const QModelIndex& index) const {
    const bool editable = index.column() != Id && index.column() != Score &&
                          index.column() != Channel && index.column() != Duration &&
                          index.column() < firstMeasurementColumn();
    return QAbstractTableModel::flags(index).setFlag(Qt::ItemIsEditable, editable);
}

bool EventsModel::setData(const QModelIndex& index, const QVariant& value, int /*role*/) {
    EventList& events = workspace_.events;
    const int row = rows_[index.row()];
    Event event = events.at(row);
    const int column = index.column();
    const QString text = value.toString().trimmed();
    if (text == textAt(event, column)) {
        return true;
    }
    const std::vector<int> rows = events.isSelected(row) ? events.selectedRows() : std::vector{row};
    if (column == Label) {
        workspace_.labels().add({{text}});
        events.accept(rows, text);
        return true;
    }
    if (holdsText(column)) {
        const QString name = events.table().extraColumns.value(column - OwnColumnCount);
        events.edit(rows, tr("typing"), [&](Event& edited) {
            edited.extras[name] = text;
            edited.extras.removeIf([](const auto& extra) { return extra.value().isEmpty(); });
        });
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
    events.replace(row, event, tr("resize box"));
    workspace_.focusOnCurrentEvent();
    return true;
}

} // namespace chirpscope::ui
