#include "ui/features/calls/tracks_table.h"

#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/summary.h"
#include "core/render/track_colour.h"
#include "core/reports/track_tables.h"
#include "ui/frame/panels/value_text.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <QHeaderView>
#include <QKeyEvent>
#include <QScopedValueRollback>

namespace chirpscope::ui {

namespace {

constexpr int labelColumn = 1;

bool isOnlyForCalls(const TrackFigure& figure) {
    return figure.key == "label" || figure.key == "harmonics" || figure.key == "confidence";
}

bool isOnlyForTracks(const TrackFigure& figure) {
    return figure.key == "group" || figure.key == "harmonic" ||
           figure.key == "min_slope_hz_per_s" || figure.key == "max_slope_hz_per_s";
}

const std::vector<TrackFigure>& tableFigures() {
    static const std::vector<TrackFigure> figures = [] {
        std::vector<TrackFigure> all{
            {"", "ID", "", "Its number, as in exports.",
             [](const Track& track) { return static_cast<double>(track.id); }},
            {"label", "Label", "", "Its label, or what it is taken for if that is not a call.",
             [](const Track&) { return 0.0; }},
            {"", "Begin", "s", "The time of the first point.",
             [](const Track& track) { return track.time().low; }},
            {"", "End", "s", "The time of the last point.",
             [](const Track& track) { return track.time().high; }},
            {"", "Lowest", "Hz", "The lowest frequency, of a call's fundamental.",
             [](const Track& track) { return boxAround(track.points).freq.low; }},
            {"", "Highest", "Hz", "The highest frequency, of a call's fundamental.",
             [](const Track& track) { return boxAround(track.points).freq.high; }}};
        all.insert(all.begin() + 4, trackFigures().front());
        std::ranges::copy_if(callFigures(), std::back_inserter(all), &isOnlyForCalls);
        all.insert(all.end(), trackFigures().begin() + 1, trackFigures().end());
        return all;
    }();
    return figures;
}

} // namespace

QString TrackCensus::text() const {
    QString line = countText(calls + tracks);
    if (hidden > 0) {
        line += TracksTable::tr(", %1 hidden").arg(hidden);
    }
    const int most = voices.empty() ? 0 : std::ranges::max(voices, {}, &VoiceCount::voices).voices;
    return most > 1 ? line + TracksTable::tr(" · at least %1 voices at once").arg(most) : line;
}

QString TrackCensus::explanation() const {
    const VoiceCount most =
        voices.empty() ? VoiceCount() : std::ranges::max(voices, {}, &VoiceCount::voices);
    return most.voices < 2
               ? QString()
               : TracksTable::tr(
                     "At %1 s. Echoes, hum and much fainter calls are not counted. Other "
                     "species are: delete their tracks first.")
                     .arg(qs(fixedText(most.timeS, 2)));
}

struct TrackRow {
    int id = 0;
    QColor colour;
    bool isCall = false;
    QString label;
    std::vector<std::optional<double>> values{};
};

class TracksTable::Model final : public QAbstractTableModel {
public:
    using QAbstractTableModel::QAbstractTableModel;

    void replace(std::vector<TrackRow> rows, UnitChoice units, double sampleRate) {
        beginResetModel();
        rows_ = std::move(rows);
        units_ = units;
        sampleRate_ = sampleRate;
        endResetModel();
    }
    int idAt(int row) const { return rows_[row].id; }

    int rowCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : static_cast<int>(rows_.size());
    }
    int columnCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : static_cast<int>(tableFigures().size());
    }

    QVariant data(const QModelIndex& index, int role) const override {
        if (!index.isValid()) {
            return {};
        }
        const TrackRow& row = rows_[index.row()];
        const TrackFigure& figure = tableFigures()[index.column()];
        if (row.isCall ? isOnlyForTracks(figure) : isOnlyForCalls(figure)) {
            return {};
        }
        if (index.column() == labelColumn) {
            return role == Qt::DisplayRole || role == Qt::UserRole ? row.label : QVariant();
        }
        if (!row.values[index.column()]) {
            return {};
        }
        const double value = *row.values[index.column()];
        switch (role) {
        case Qt::DisplayRole:
            if (figure.key == "confidence") {
                return qs(fixedText(value, 2));
            }
            return figure.unit == "dB" ? qs(fixedText(value, 1))
                                       : unitOf(figure).text(value, sampleRate_);
        case Qt::UserRole:
            return value;
        case Qt::DecorationRole:
            return index.column() == 0 ? row.colour : QVariant();
        case Qt::TextAlignmentRole:
            return static_cast<int>(Qt::AlignRight | Qt::AlignVCenter);
        default:
            return {};
        }
    }

    QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
        if (orientation == Qt::Horizontal && (role == Qt::DisplayRole || role == Qt::ToolTipRole)) {
            const TrackFigure& figure = tableFigures()[section];
            return role == Qt::ToolTipRole
                       ? plainToolTip(qs(figure.help))
                       : qs(figure.title) +
                             (figure.unit.empty() ? "" : " (" + unitOf(figure).name + ")");
        }
        return {};
    }

private:
    /// The columns with no key are moments or frequencies.
    ShownUnit unitOf(const TrackFigure& figure) const {
        return units_.unitOf(figure.key.empty() ? "begin_s" : qs(figure.key), figure.unit);
    }

    UnitChoice units_;
    std::vector<TrackRow> rows_;
    double sampleRate_ = 1;
};

TracksTable::TracksTable(TrackEditor& editor)
    : editor_(editor), workspace_(editor.workspace()), rows_(new Model(this)),
      sorted_(new QSortFilterProxyModel(this)), job_(workspace_.jobs, Lane::Interactive) {
    sorted_->setSourceModel(rows_);
    sorted_->setSortRole(Qt::UserRole);
    setModel(sorted_);
    setAccessibleName(tr("Tracks"));
    styleAsList(*this);
    setIconSize({9, 9});
    horizontalHeader()->setMinimumSectionSize(9 * fontMetrics().horizontalAdvance('0'));
    resizeColumnsToContents();
    connect(selectionModel(), &QItemSelectionModel::selectionChanged, this,
            &TracksTable::giveSelection);
    connect(&workspace_.tracks, &TrackList::selectionChanged, this, &TracksTable::takeSelection);
    connect(&editor, &TrackEditor::shownChanged, this, &TracksTable::refill);
    workspace_.automatic.watch(this, [this] { refill(); }); // the units may be others
    connect(this, &QTableView::doubleClicked, this, &TracksTable::labelRequested);
    showColumnsFor({});
}

void TracksTable::showColumnsFor(const TrackCensus& census) {
    for (int column = 0; const TrackFigure& figure : tableFigures()) {
        setColumnHidden(column++, census.tracks == 0 ? isOnlyForTracks(figure)
                                                     : census.calls == 0 && isOnlyForCalls(figure));
    }
}

void TracksTable::refill() {
    const auto all =
        std::ranges::count(workspace_.tracks.all(), workspace_.channel(), &Track::channel);
    job_.start(
        [tracks = editor_.shown(), owned = workspace_.tracks.ownedIds(), all](const Task&) {
            std::vector<TrackRow> rows;
            TrackCensus census{.hidden = static_cast<int>(all - std::ssize(tracks))};
            census.voices = voicesOverTime(tracks);
            for (const Track& track : tracks) {
                if (owned.contains(track.id)) {
                    continue;
                }
                ++(track.voice ? census.calls : census.tracks);
                rows.push_back(
                    {track.id, trackColour(track), track.voice.has_value(), eventOf(track).label});
                for (const TrackFigure& figure : tableFigures()) {
                    rows.back().values.push_back(figure.of(track));
                }
            }
            return std::pair(rows, census);
        },
        [this](std::pair<std::vector<TrackRow>, TrackCensus> result) {
            {
                const QScopedValueRollback quiet(syncing_, true);
                rows_->replace(std::move(result.first), UnitChoice::of(workspace_),
                               2 * workspace_.view.bounds().freq.high);
            }
            takeSelection();
            showColumnsFor(result.second);
            for (int column = 0; column < sorted_->columnCount(); ++column) {
                setColumnWidth(column, std::max(columnWidth(column),
                                                horizontalHeader()->sectionSizeHint(column)));
            }
            emit counted(result.second);
        });
}

void TracksTable::giveSelection() {
    if (syncing_) {
        return;
    }
    const QScopedValueRollback quiet(syncing_, true);
    std::vector<int> ids;
    for (const QItemSelectionRange& range : selectionModel()->selection()) {
        for (int row = range.top(); row <= range.bottom(); ++row) {
            ids.push_back(rows_->idAt(sorted_->mapToSource(sorted_->index(row, 0)).row()));
        }
    }
    workspace_.tracks.select(ids);
    if (const Track* track = editor_.only()) {
        editor_.reveal(*track);
    }
}

void TracksTable::takeSelection() {
    if (syncing_) {
        return;
    }
    const QScopedValueRollback quiet(syncing_, true);
    QItemSelection selection;
    const auto isSelected = [this](int row) {
        return row < sorted_->rowCount() &&
               workspace_.tracks.isSelected(sorted_->index(row, 0).data(Qt::UserRole).toInt());
    };
    for (int row = 0; !workspace_.tracks.selection().empty() && row < sorted_->rowCount(); ++row) {
        const int first = row;
        while (isSelected(row)) {
            ++row;
        }
        if (row > first) {
            selection.select(sorted_->index(first, 0),
                             sorted_->index(row - 1, sorted_->columnCount() - 1));
        }
    }
    if (!selection.empty()) {
        selectionModel()->setCurrentIndex(selection.front().topLeft(),
                                          QItemSelectionModel::NoUpdate);
    }
    selectionModel()->select(selection, QItemSelectionModel::ClearAndSelect);
}

void TracksTable::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter ||
        event->key() == Qt::Key_F2) {
        emit labelRequested();
    } else {
        QTableView::keyPressEvent(event);
    }
}

void TracksTable::paintEvent(QPaintEvent* event) {
    QTableView::paintEvent(event);
    paintHintIfEmpty(*this,
                     tr("No loose tracks. Choose Trace (T) and click a call, or trace every call "
                        "in the focus (Ctrl+T). The tracks of events are in the table of events."));
}

} // namespace chirpscope::ui
