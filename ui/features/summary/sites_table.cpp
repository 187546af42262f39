#include "ui/features/summary/sites_table.h"

#include "core/base/error.h"
#include "core/tables/deployment_cells.h"
#include "ui/frame/style/theme.h"

#include <QGuiApplication>
#include <QPalette>
#include <QSet>

namespace chirpscope::ui {
namespace {

/// The local time of sunrise on the date on which `recording` began. A user who knows the place
/// sees from it whether a sign or a zone is wrong.
QString sunriseText(const SurveyedRecording& recording) {
    if (!recording.coordinates || recording.start->zone.isEmpty()) {
        return {};
    }
    const ClockTime& start = *recording.start;
    const double utcS = static_cast<double>(start.utcMicroseconds()) / 1e6;
    const auto day = static_cast<std::int64_t>(
        std::floor(utcS / 86400 + recording.coordinates->longitude / 360));
    const std::optional<double> rise = timeOfSunEvent(SunEvent::Rise, *recording.coordinates, day);
    if (!rise) {
        return SitesTable::tr("none");
    }
    const ClockTime time = start.after(*rise + 30 - utcS); // to the nearest minute
    const auto& zone = recording.clock.timeZone;
    return (zone ? zone->local(time) : time).text(0).mid(11, 5);
}

} // namespace

SitesTable::SitesTable(Workspace& workspace, QObject* parent)
    : QAbstractTableModel(parent), workspace_(workspace) {}

void SitesTable::refresh() {
    Project project = workspace_.document.project();
    std::vector<Deployment> rows = deploymentsOfAllSites(project, workspace_.document.sites());
    const QStringList headings = headingsOf(rows);
    // The cell that the user is on stays the current one, if it can.
    const bool changesShape = rows.size() != rows_.size() || headings != headings_;
    if (changesShape) {
        beginResetModel();
        covered_.assign(rows.size(), {});
    }
    project.deployments = rows_ = std::move(rows);
    headings_ = headings;
    const Sites sites(project);
    rowsOfRecordings_.clear();
    for (Covered& covered : covered_) {
        covered.recordings = 0;
        covered.inForce = {};
    }
    for (std::size_t index = 0; index < project.recordings.size(); ++index) {
        for (const std::size_t row : rowsOfRecordings_.emplace_back(sites.rowsOf(index))) {
            if (covered_[row].recordings++ == 0 && row == sites.rowsOf(index).front()) {
                covered_[row].inForce = sites.deploymentOf(index);
                covered_[row].inForce.site = sites.nameOf(index);
            }
        }
    }
    if (changesShape) {
        endResetModel();
    } else if (!rows_.empty()) {
        emit dataChanged(index(0, 0), index(rowCount({}) - 1, columnCount({}) - 1));
    }
}

void SitesTable::describe(const FieldSurvey& survey) {
    if (rows_.empty() || survey.recordings.size() != rowsOfRecordings_.size()) {
        return;
    }
    for (Covered& covered : covered_) {
        covered = {.recordings = covered.recordings, .inForce = covered.inForce};
    }
    for (std::size_t index = 0; const SurveyedRecording& recording : survey.recordings) {
        for (const std::size_t row : rowsOfRecordings_[index++]) {
            Covered& covered = covered_[row];
            covered.searched += recording.searches.empty() ? 0 : 1;
            if (recording.start &&
                (!covered.firstStart || recording.start->secondsUntil(*covered.firstStart) > 0)) {
                covered.firstStart = recording.start;
                covered.sunrise = sunriseText(recording);
            }
        }
    }
    // Only these columns, since a cell that is being typed in would lose its text.
    emit dataChanged(index(0, static_cast<int>(headings_.size())),
                     index(rowCount({}) - 1, columnCount({}) - 1));
}

bool SitesTable::enter(const QModelIndexList& cells, const QString& text) {
    std::vector<std::pair<QModelIndex, QString>> entries;
    for (const QModelIndex& cell : cells) {
        entries.emplace_back(cell, text);
    }
    return enterEach(entries);
}

bool SitesTable::paste(const QModelIndex& corner, const QString& text) {
    std::vector<std::pair<QModelIndex, QString>> entries;
    QStringList lines = QString(text).remove('\r').split('\n');
    if (lines.back().isEmpty()) {
        lines.removeLast();
    }
    for (int row = corner.row(); const QString& line : std::as_const(lines)) {
        for (int column = corner.column(); const QString& cell : line.split('\t')) {
            if (row >= rowCount({}) || headingOf(column).isEmpty()) {
                emit refused(tr("What was copied does not fit the table from this cell on."));
                return false;
            }
            entries.emplace_back(index(row, column++), cell);
        }
        ++row;
    }
    return enterEach(entries);
}

bool SitesTable::enterEach(const std::vector<std::pair<QModelIndex, QString>>& entries) {
    std::vector<Deployment> rows = rows_;
    try {
        for (const auto& [cell, text] : entries) {
            if (const QString heading = headingOf(cell.column()); !heading.isEmpty()) {
                setDeploymentCell(rows[cell.row()], heading, text);
            }
        }
    } catch (const Error& error) {
        emit refused(error.what());
        return false;
    }
    std::erase_if(rows, [](const Deployment& row) { return row.folder.isEmpty(); });
    QSet<QStringList> folders;
    for (const Deployment& row : rows) {
        folders << foldedSteps(row.folder);
    }
    if (folders.size() < std::ssize(rows)) {
        emit refused(tr("That folder has a row already."));
        return false;
    }
    if (rows != rows_) {
        workspace_.document.edit(tr("edit the sites"),
                                 [&](Project& project) { project.deployments = rows; });
    }
    emit entered();
    return true;
}

bool SitesTable::setData(const QModelIndex& index, const QVariant& value, int role) {
    return index.isValid() && role == Qt::EditRole && enter({index}, value.toString());
}

int SitesTable::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(rows_.size());
}

int SitesTable::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(headings_.size()) + FactCount;
}

Qt::ItemFlags SitesTable::flags(const QModelIndex& index) const {
    return QAbstractTableModel::flags(index).setFlag(Qt::ItemIsEditable,
                                                     !headingOf(index.column()).isEmpty());
}

QString SitesTable::factOf(const Covered& covered, int fact) {
    switch (fact) {
    case Recordings:
        return QString::number(covered.recordings);
    case Searched:
        return QString::number(covered.searched);
    case FirstStart:
        if (const std::optional<ClockTime>& start = covered.firstStart) {
            return start->text(0).left(19).replace('T', ' ') + ' ' +
                   (start->zone == "Z" ? "UTC" : start->zone);
        }
        return covered.recordings > 0 ? tr("not known") : QString();
    default:
        return covered.sunrise;
    }
}

QVariant SitesTable::data(const QModelIndex& index, int role) const {
    if (!index.isValid()) {
        return {};
    }
    const QString heading = headingOf(index.column());
    const Covered& covered = covered_[index.row()];
    const QString own = heading.isEmpty() ? QString() : deploymentCell(rows_[index.row()], heading);
    switch (role) {
    case Qt::EditRole:
        return own;
    case Qt::DisplayRole:
        return heading.isEmpty()
                   ? factOf(covered, index.column() - static_cast<int>(headings_.size()))
               : own.isEmpty() ? deploymentCell(covered.inForce, heading)
                               : own;
    case Qt::ForegroundRole: // what the user has not typed here is faint
        return own.isEmpty() ? QGuiApplication::palette().placeholderText() : QVariant();
    case Qt::ToolTipRole:
        return own.size() > 12 ? plainToolTip(own) : QVariant();
    default:
        return {};
    }
}

QVariant SitesTable::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation != Qt::Horizontal) {
        return {};
    }
    QList<std::pair<QString, QString>> columns{
        {tr("Folder"), tr("The end of a folder's path. The row covers all that is below it.")},
        {tr("Site"), tr("Folders with the same name here are counted as one site.")},
        {tr("Latitude"), tr("Such as -27.47, 27.47 S or 27°28'S.")},
        {tr("Longitude"), tr("Such as 153.03, 153.03 E or 153°2'E.")},
        {tr("Time zone"), tr("The zone of dates and hours, such as +10:00 or Australia/Brisbane.")},
        {tr("Clock's zone"),
         tr("The zone that the recorder was set to, if its files do not say: UTC, for instance.")},
        {tr("Clock offset (s)"),
         tr("It is added to what the clock says: -90 for a clock that was 90 s fast.")}};
    for (const QString& own : headings_.mid(columns.size())) {
        columns.push_back({own, tr("A column of your own, by which events can be counted.")});
    }
    columns << decltype(columns){
        {tr("Recordings"), tr("How many the row covers.")},
        {tr("Searched"), tr("How many of them a detector, a table or a person has searched.")},
        {tr("First start"), tr("When the first of them began, with its clock corrected.")},
        {tr("Sunrise"), tr("On that day. If it looks wrong, so is a sign or the time zone.")}};
    const auto& [title, help] = columns.value(section);
    return role == Qt::DisplayRole         ? title
           : role == Qt::ToolTipRole       ? help
           : role == Qt::TextAlignmentRole ? (Qt::AlignLeft | Qt::AlignVCenter).toInt()
                                           : QVariant();
}

} // namespace chirpscope::ui
