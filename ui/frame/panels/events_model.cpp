// The columns and their cells. Which rows there are is settled in events_model_rows.cpp.
#include "ui/frame/panels/events_model.h"

#include "core/base/error.h"
#include "core/document/recording_columns.h"
#include "core/document/verdicts.h"
#include "core/reports/measured_table.h"
#include "core/reports/optional_columns.h"
#include "ui/frame/panels/event_filter.h"
#include "ui/frame/style/theme.h"

#include <QFileInfo>
#include <QFont>

namespace chirpscope::ui {
namespace {

RecordingColumn recordingColumnAt(int column) {
    return column == EventsModel::Site       ? RecordingColumn::Site
           : column == EventsModel::Reviewed ? RecordingColumn::Reviewed
                                             : RecordingColumn::Notes;
}

QStringView reviewColumnAt(int column) {
    return column == EventsModel::Score      ? scoreColumn
           : column == EventsModel::Verdict  ? statusColumn
           : column == EventsModel::Proposed ? proposedColumn
           : column == EventsModel::Source   ? sourceColumn
                                             : authorColumn;
}

} // namespace

EventsModel::EventsModel(Workspace& workspace) : workspace_(workspace), values_(workspace) {
    updateColumns();
    workspace.measurementSettings.watch(this, [this] { updateColumns(); });
    workspace.automatic.watch(this, [this] { updateColumns(); });
    const auto repaint = [this] {
        if (rowCount() > 0) {
            emit dataChanged(index(0, 0), index(rowCount() - 1, columnCount() - 1));
        }
    };
    const EventList* events = &workspace.events;
    for (const auto change :
         {&EventList::restructured, &EventList::rowsEdited, &EventList::hidingChanged}) {
        connect(events, change, this, [this] { spacings_.clear(); }); // before anything reads them
    }
    connect(&values_, &EventValues::arrived, this, &EventsModel::valuesArrived);
    keepArranged();
    connect(events, &EventList::rowsEdited, this, repaint);
    connect(events, &EventList::hidingChanged, this, repaint);
    workspace.labels().watch(this, repaint);
}

EventsModel::~EventsModel() = default;

void EventsModel::updateColumns() {
    const MeasureOptions options = MeasureOptions::from(*workspace_.measurementSettings);
    energyShare_ = options.settings.energyFraction;
    QStringList titles;
    for (const Measurement& one : measurements()) {
        titles << columnTitle(one.key, one.group, one.title, energyShare_);
    }
    for (const OptionalColumn& one : optionalColumns(options)) {
        titles << columnTitle(one.key, one.group, one.title, energyShare_);
    }
    if (titles == measuredTitles_ && units_ == UnitChoice::of(workspace_)) {
        measured_ = measurementColumns(options);
        return;
    }
    const bool otherColumns = titles.size() != measuredTitles_.size();
    if (otherColumns) {
        beginResetModel();
    }
    measured_ = measurementColumns(options);
    measuredTitles_ = titles;
    units_ = UnitChoice::of(workspace_);
    if (otherColumns) {
        adopt(wantedRows());
        endResetModel();
    } else {
        emit headerDataChanged(Qt::Horizontal, 0, columnCount() - 1);
    }
}

int EventsModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(rows_.size());
}

int EventsModel::firstMeasurementColumn() const {
    return OwnColumnCount + static_cast<int>(workspace_.events.columns().size());
}

int EventsModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : firstMeasurementColumn() + static_cast<int>(measured_.size());
}

bool EventsModel::holdsText(int column) const {
    return column == Id || column == Label || column == Parent || isOfRecording(column) ||
           isOfOrigin(column) || (column >= OwnColumnCount && column < firstMeasurementColumn());
}

QString EventsModel::textAt(const EventRef& ref, int column) const {
    if (!holdsText(column)) {
        const auto number = valueAt(ref, column);
        const int place = column - firstMeasurementColumn();
        return place >= 0 && !measured_[place].words.empty() ? measured_[place].wordFor(number)
               : number                                      ? qs(exactText(*number))
                                                             : QString();
    }
    if (isOfRecording(column)) {
        return column == File ? list().nameOf(ref.recording)
                              : cellOf(list().project(), workspace_.document.sites(), ref.recording,
                                       recordingColumnAt(column));
    }
    if (isOfOrigin(column)) {
        return reviewCellOf(ref.event, reviewColumnAt(column));
    }
    if (column < OwnColumnCount) {
        return column == Id ? ref.event.id : column == Parent ? ref.event.parent : ref.event.label;
    }
    return ref.event.extras.value(list().columns()[column - OwnColumnCount]);
}

std::optional<double> EventsModel::numberAt(const EventRef& ref, int column) const {
    return holdsText(column) ? parseNumber(textAt(ref, column).toStdString())
                             : valueAt(ref, column);
}

MeasuredValues EventsModel::numbersAt(const EventRef& ref, const std::vector<int>& columns) const {
    const MeasuredValues* measured = columns.empty() ? nullptr : values_.of(ref);
    MeasuredValues numbers;
    numbers.reserve(columns.size());
    for (const int column : columns) {
        const int place = column - firstMeasurementColumn();
        numbers.push_back(place >= 0 && measured != nullptr && ref.offset == 0
                              ? (*measured)[place]
                              : numberAt(ref, column));
    }
    return numbers;
}

std::optional<double> EventsModel::valueAt(const EventRef& ref, int column) const {
    const Event& event = ref.event;
    switch (column) {
    case Score:
        return event.score;
    case Channel:
        return event.channel;
    case Begin:
        return event.time.low + ref.offset;
    case End:
        return event.time.high + ref.offset;
    case Duration:
        return event.time.size();
    case Low:
        return event.lowHz;
    case High:
        return event.highHz;
    case Gap:
    case Spacing:
    case GapAny:
    case SpacingAny:
        return spacingIn(ref.recording).of(event)[column - Gap + 1];
    default:
        const MeasuredValues* values = values_.of(ref);
        const int place = column - firstMeasurementColumn();
        const auto value = values != nullptr ? (*values)[place] : std::nullopt;
        return value && ref.offset != 0 && isMoment(measured_[place].name) ? *value + ref.offset
                                                                           : value;
    }
}

const EventSpacing& EventsModel::spacingIn(std::size_t recording) const {
    return spacings_
        .try_emplace(recording, list().project().recordings[recording].events.items(),
                     list().hiding())
        .first->second;
}

ShownUnit EventsModel::unitOf(int column) const {
    if (column >= firstMeasurementColumn()) {
        const ValueColumn& own = measured_[column - firstMeasurementColumn()];
        ShownUnit unit = units_.unitOf(own.name, own.unit.toStdString());
        unit.words = own.words;
        return unit;
    }
    if (column < Begin || column > SpacingAny) {
        return {};
    }
    return units_.unitOf(heading(column), column == Low || column == High ? "Hz" : "s");
}

QVariant EventsModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid()) {
        return {};
    }
    const EventRef ref = list().refAt(rows_[index.row()]);
    const Event& event = ref.event;
    const int column = index.column();
    const auto isScore = [&] { return column >= OwnColumnCount && heading(column) == "score"; };
    switch (role) {
    case Qt::TextAlignmentRole:
        return ((holdsText(column) && !isScore() ? Qt::AlignLeft : Qt::AlignRight) |
                Qt::AlignVCenter)
            .toInt();
    case Qt::DisplayRole:
        if (holdsText(column)) {
            const auto score = isScore() ? numberAt(ref, column) : std::nullopt;
            return score ? valueText(score, "", 0) : textAt(ref, column);
        }
        if (column >= OwnColumnCount && values_.of(ref) == nullptr) {
            values_.hurry(ref);
            return "…";
        }
        // Among recordings of any rate, an event's own band says how many decimals it needs.
        return unitOf(column).text(numberAt(ref, column),
                                   list().listsAll() ? std::max(1e4, 2 * event.highHz.value_or(0))
                                                     : 2 * workspace_.view.bounds().freq.high);
    case Qt::EditRole:
        return textAt(ref, column);
    case Qt::ToolTipRole:
        if (column == Label && list().listsAll()) { // the review grid has no room for the file
            return plainToolTip((event.label + '\n' + textAt(ref, File)).trimmed());
        }
        return textAt(ref, column).size() > 12 ? plainToolTip(textAt(ref, column)) : QVariant();
    case Qt::DecorationRole: {
        const QColor colour =
            column == Label ? workspace_.labels().colourOf(event.label) : QColor();
        return colour.isValid() ? colour : QVariant();
    }
    case Qt::FontRole: {
        QFont italic;
        italic.setItalic(true);
        return event.isCandidate() ? italic : QVariant();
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
        static const std::vector<ValueColumn> timing = timingColumns();
        return headingBeside(headingBeside(list().columns()[column - OwnColumnCount], measured_),
                             timing);
    }
    if (isOfRecording(column) && column != File) {
        return headingOf(recordingColumnAt(column), list().columns());
    }
    if (column == Score || isOfOrigin(column)) {
        const QString name = reviewColumnAt(column).toString();
        // The user's own column keeps its name.
        return list().columns().contains(name, Qt::CaseInsensitive) ? "event_" + name : name;
    }
    static const QStringList names{"id",     "file",       "",          "label",
                                   "parent", "",           "channel",   "begin_s",
                                   "end_s",  "duration_s", "low_hz",    "high_hz",
                                   "gap_s",  "interval_s", "gap_any_s", "interval_any_s"};
    if (column == Parent && list().columns().contains(parentColumn, Qt::CaseInsensitive)) {
        return "parent_event"; // the user's own column keeps its name
    }
    return names[column];
}

QStringList EventsModel::headings() const {
    QStringList names;
    for (int column = 0; column < columnCount(); ++column) {
        names << heading(column);
    }
    return names;
}

QStringList EventsModel::neighboursOf(const QModelIndex& index) const {
    if (index.column() != File) {
        return {index.siblingAtRow(index.row() - 1).data().toString(),
                index.siblingAtRow(index.row() + 1).data().toString()};
    }
    return fileNamesBeside(list().refAt(rows_[index.row()]).recording);
}

QStringList EventsModel::fileNamesBeside(std::size_t recording) const {
    const auto& all = list().project().recordings;
    return {QFileInfo(all[recording == 0 ? 0 : recording - 1].path).fileName(),
            QFileInfo(all[std::min(recording + 1, all.size() - 1)].path).fileName()};
}

QString EventsModel::title(int column) const {
    if (column >= OwnColumnCount && column < firstMeasurementColumn()) {
        return heading(column);
    }
    const QStringList own{tr("ID"),
                          tr("File"),
                          tr("Site"),
                          tr("Label"),
                          tr("Parent"),
                          tr("Score"),
                          tr("Channel"),
                          tr("Begin"),
                          tr("End"),
                          tr("Box duration"),
                          tr("Low"),
                          tr("High"),
                          tr("Gap, same label"),
                          tr("Interval, same label"),
                          tr("Gap, any label"),
                          tr("Interval, any label"),
                          tr("Status"),
                          tr("Proposed label"),
                          tr("Source"),
                          tr("Author"),
                          tr("File reviewed"),
                          tr("File notes")};
    const QString name =
        column < OwnColumnCount ? own[column] : measuredTitles_[column - firstMeasurementColumn()];
    const QString unit = unitOf(column).name;
    return unit.isEmpty() ? name : QString("%1 (%2)").arg(name, unit);
}

QString EventsModel::helpOf(int column) const {
    if (column >= firstMeasurementColumn()) {
        const ValueColumn& one = measured_[column - firstMeasurementColumn()];
        return columnHelp(one.help, one.unit.toStdString(), energyShare_) + useOfColumn(one.name) +
               (one.ravenName == one.name ? QString() : tr("\nRaven's “%1”.").arg(one.ravenName));
    }
    switch (column) {
    case Score:
        return tr("The score that a detector or classifier gave it.");
    case Verdict:
        return tr("A candidate waits for your verdict. Rejected events have a list of their own.");
    case Proposed:
        return tr("The label that it had as a candidate.");
    case Source:
        return tr("The detector, classifier or table that it came from.");
    case Author:
        return tr("Who drew it, or last judged or relabelled it.");
    case Duration:
        return tr("The box's width. The 90% duration is that of the call within it.");
    case Reviewed:
        return tr("Whether you have ticked the event's recording off, with Ctrl+R.");
    case Gap:
        return tr("From the end of the previous event with the same label and channel.");
    case Spacing:
        return tr("From the begin of the previous event with the same label and channel.");
    case GapAny:
        return tr("From the end of the previous event of any label, with the same parent.");
    case SpacingAny:
        return tr("From the begin of the previous event of any label, with the same parent.");
    case Parent:
        return tr("The id of the event that this one is an element of. Type another, or none.");
    default:
        return {};
    }
}

QVariant EventsModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation != Qt::Horizontal || section < 0 || section >= columnCount()) {
        return {};
    }
    if (role == Qt::ToolTipRole) {
        const std::string unit = unitOf(section).plain;
        const QString key =
            unit.empty() ? heading(section) : tr("%1, in %2").arg(heading(section), qs(unit));
        return plainToolTip(
            (helpOf(section) + tr("\nIn files and filters: %1").arg(key)).trimmed());
    }
    if (role == Qt::TextAlignmentRole) {
        return ((holdsText(section) ? Qt::AlignLeft : Qt::AlignRight) | Qt::AlignVCenter).toInt();
    }
    return role == Qt::DisplayRole ? title(section) : QVariant();
}

bool EventsModel::isEditable(int column) const {
    return column == Site || column == Label || column == Parent || column == Begin ||
           column == End || column == Low || column == High ||
           (column >= Notes && column < firstMeasurementColumn());
}

Qt::ItemFlags EventsModel::flags(const QModelIndex& index) const {
    return QAbstractTableModel::flags(index).setFlag(Qt::ItemIsEditable,
                                                     isEditable(index.column()));
}

void EventsModel::setRecordingCell(const std::vector<int>& rows, int column, const QString& text) {
    workspace_.document.edit(tr("typing"), [&](Project& project) {
        for (const int row : rows) {
            ProjectRecording& recording = project.recordings[list().refAt(row).recording];
            (column == Site ? recording.site : recording.notes) = text;
        }
    });
}

bool EventsModel::setData(const QModelIndex& index, const QVariant& value, int role) {
    if (!index.isValid() || role != Qt::EditRole) {
        return false;
    }
    const int row = rows_[index.row()];
    return enter(list().isSelected(row) ? std::vector(list().selectedRows()) : std::vector{row},
                 index.column(), value.toString().trimmed());
}

bool EventsModel::enter(const std::vector<int>& rows, int column, const QString& text) {
    EventList& events = workspace_.events;
    if (!isEditable(column)) {
        return false;
    }
    if (column == Label) {
        events.accept(rows, text);
        return true;
    }
    if (column == Parent) {
        try {
            events.setParent(rows, text);
        } catch (const Error& error) {
            emit workspace_.noticed({Notice::Kind::Warning, error.what()});
            return false;
        }
        return true;
    }
    if (isOfRecording(column)) {
        setRecordingCell(rows, column, text);
        return true;
    }
    if (holdsText(column)) {
        const QString name = events.columns().value(column - OwnColumnCount);
        events.edit(rows, tr("typing"), [&](Event& edited) {
            edited.extras[name] = text;
            edited.extras.removeIf([](const auto& extra) { return extra.value().isEmpty(); });
        });
        return true;
    }
    return setEdge(rows, column, text);
}

bool EventsModel::setEdge(const std::vector<int>& rows, int column, const QString& text) {
    EventList& events = workspace_.events;
    const auto number = typedNumber(text);
    EventList::Rows resized;
    for (const int row : rows) {
        Event& event = resized[row] = events.at(row);
        if (column == Begin || column == End) {
            const auto part = workspace_.sequence().partOf(events.refAt(row).recording);
            const double unlisted =
                part && events.listsAll() ? workspace_.sequence().offsets[*part] : 0;
            (column == Begin ? event.time.low : event.time.high) =
                number && *number >= 0 ? *number + unlisted : -1;
        } else {
            (column == Low ? event.lowHz : event.highHz) =
                text.isEmpty() ? std::nullopt : std::optional(number.value_or(-1));
        }
        const Region box = workspace_.boxOf(event);
        if (box.time.low < 0 || box.time.size() < 0 || box.freq.low < 0 || box.freq.size() < 0) {
            emit workspace_.noticed(
                {Notice::Kind::Warning,
                 tr("“%1” was not entered: an edge must be a number, at least 0, on the right side "
                    "of the opposite edge.")
                     .arg(text)});
            return false;
        }
    }
    events.replace(std::move(resized), tr("resize box"));
    workspace_.focusOnCurrentEvent();
    return true;
}

} // namespace chirpscope::ui
