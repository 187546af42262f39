#include "ui/features/summary/values_page.h"

#include "core/reports/measured_table.h"
#include "core/reports/survey/summary_output.h"
#include "ui/features/summary/strip_chart.h"
#include "ui/frame/style/theme.h"
#include "ui/model/suited_settings.h"

#include <QBoxLayout>
#include <QComboBox>

namespace chirpscope::ui {
namespace {

/// More groups than this could be neither read nor printed.
constexpr std::size_t mostGroups = 200;

/// The decimals that give the largest mean of one value four digits, so that its column lines up.
int decimalsFor(const Summary& summary, std::size_t value, double unitSize) {
    double largest = 0;
    for (const SummaryRow& group : summary.rows) {
        largest = std::max(largest, std::abs(group.summaries[value].mean.value_or(0)) / unitSize);
    }
    return largest > 0 ? std::clamp(3 - static_cast<int>(std::floor(std::log10(largest))), 0, 12)
                       : 0;
}

QString titleOfKey(const QString& key) {
    return key.left(1).toUpper() + key.mid(1);
}

} // namespace

ValuesPage::ValuesPage(Workspace& workspace, EventsTable& events, SurveyFeed& feed)
    : ListedPage(workspace, events.events(), feed, "values", tr("Values by group")),
      events_(events), value_(choiceBox("values_shown", tr("The value in the figure"))),
      suit_(new QPushButton(tr("Use a Window That Suits These Events"))) {
    controls().addWidget(faintLabel(tr("By")));
    for (int number = 1; QComboBox * &box : keys_) {
        box = choiceBox(QString("values_key_%1").arg(number),
                        tr("Column %1 to group by").arg(number));
        box->setMinimumContentsLength(14);
        connect(box, &QComboBox::currentIndexChanged, this, &ValuesPage::refreshSoon);
        controls().addWidget(box);
        ++number;
    }
    controls().addSpacing(12);
    controls().addWidget(faintLabel(tr("Figure of")));
    controls().addWidget(value_);
    controls().addStretch();
    controls().addWidget(suit_);
    suit_->setFocusPolicy(Qt::TabFocus);
    suit_->hide();
    connect(suit_, &QPushButton::clicked, this, [&workspace] { useSuitedSettings(workspace); });
    value_->setMinimumContentsLength(28);
    connect(value_, &QComboBox::currentIndexChanged, this, &ValuesPage::drawChosenValue);
    connect(&model(), &EventsModel::valuesArrived, this, &ValuesPage::refreshSoon);
    const auto groups = [this] { return static_cast<int>(result_.summary->rows.size()); };
    connect(table().selectionModel(), &QItemSelectionModel::selectionChanged, this,
            [this, groups](const QItemSelection& selected) {
                const QModelIndex index = selected.indexes().value(0);
                if (index.isValid() && index.row() / groups() < value_->count()) {
                    value_->setCurrentIndex(index.row() / groups());
                }
            });
    connect(&table(), &QTableView::activated, this, [this, groups](const QModelIndex& index) {
        const SummaryRow& row = result_.summary->rows[index.row() % groups()];
        if (index.row() / groups() < value_->count() && !job().isRunning() &&
            this->feed().isCurrent(this->feed().survey())) {
            emit eventsChosen(row.events, row.values.join(", "));
        }
    });
}

std::vector<int> ValuesPage::valueColumns() const {
    std::vector<int> columns = events_.shownColumns();
    const std::vector<int>& rows = model().listedRows();
    std::erase_if(columns, [&](int column) {
        if (column < EventsModel::OwnColumnCount) {
            return column != EventsModel::Duration &&
                   (column < EventsModel::Gap || column > EventsModel::SpacingAny);
        }
        const auto holdsANumber = [&](int row) {
            return model().numberAt(model().list().refAt(row), column).has_value();
        };
        return isMoment(model().heading(column)) || !model().unitOf(column).words.empty() ||
               (model().holdsText(column) && std::ranges::none_of(rows, holdsANumber));
    });
    // The values of the sound come before those of its box.
    std::ranges::stable_partition(columns, [this](int column) {
        return workspace().pinnedColumns->contains(model().heading(column));
    });
    return columns;
}

ListedPage::Cells ValuesPage::cellsOf(const Summary& summary, const std::vector<Value>& values,
                                      const FieldSurvey& survey) {
    Cells cells{{tr("Value")}, 1 + static_cast<int>(summary.keys.size())};
    std::ranges::transform(summary.keys, std::back_inserter(cells.headings), titleOfKey);
    cells.headings << tr("n") << tr("Mean") << tr("SD") << tr("Median");
    for (std::size_t n = 0; n < values.size(); ++n) {
        const int decimals = decimalsFor(summary, n, values[n].unitSize);
        for (const SummaryRow& group : summary.rows) {
            QStringList& row = cells.rows.emplace_back();
            row << values[n].title;
            std::ranges::transform(group.values, std::back_inserter(row), keyText);
            const ValueSummary& own = group.summaries[n];
            row << QString::number(own.n);
            for (const std::optional<double> number : {own.mean, own.sd, own.median}) {
                row << (number ? qs(fixedText(*number / values[n].unitSize, decimals)) : "–");
            }
        }
    }
    const auto isEdited = [&](SurveyedEvent at) {
        const EventTrack& track = survey.recordings[at.recording].events[at.event].track;
        return track && track->edited;
    };
    for (const SummaryRow& group : summary.rows) {
        if (const auto edited = std::ranges::count_if(group.events, isEdited);
            edited > 0 && !values.empty()) {
            QStringList& row = cells.rows.emplace_back(QStringList{tr("Edited tracks")});
            std::ranges::transform(group.values, std::back_inserter(row), keyText);
            row << QString::number(edited) << QStringList(3);
        }
    }
    return cells;
}

void ValuesPage::refresh() {
    SummaryOptions options;
    options.keys.clear();
    for (QComboBox* box : keys_) {
        offer(*box, summaryKeys(*feed().survey()), box == keys_[0] ? QString() : "–");
        if (const auto key = chosenIn(*box)) {
            options.keys << *key;
        }
    }
    suit_->setVisible(suitedSettings(workspace()).has_value());
    model().measureEveryRow();
    const std::vector<int> columns = valueColumns();
    Result result;
    result.picked = options.picked = pick(columns);
    result.subject = subjectOf(*result.picked);
    options.values = result.picked->columns;
    for (const int column : columns) {
        result.values.push_back(
            {model().heading(column), model().title(column), model().unitOf(column).size});
    }
    if (const auto waiting = std::ranges::count_if(model().rowsOfOneLevel(), [this](int row) {
            return !model().isMeasured(model().list().refAt(row));
        })) {
        result.warnings << tr("Events are still being measured (%L1).").arg(waiting);
    }
    if (const qsizetype column = model().headings().indexOf("threshold_cut_ends"); column >= 0) {
        result.cutByTheBox = std::ranges::count_if(model().rowsOfOneLevel(), [&](int row) {
            return model().numberAt(model().list().refAt(row), static_cast<int>(column)) > 0;
        });
    }
    job().start(
        [survey = feed().survey(), options, begun = result](const Task& task) {
            Result done = begun;
            done.summary = std::make_shared<const Summary>(summarise(*survey, options, task));
            const bool fits = done.summary->rows.size() <= mostGroups;
            done.cells = cellsOf(*done.summary, fits ? done.values : std::vector<Value>(), *survey);
            return done;
        },
        [this](Result done) { display(std::move(done)); });
}

std::function<void(const QString&)>
ValuesPage::withSettings(std::function<Output(const QString&)> table) const {
    return [table = std::move(table), survey = feed().survey(),
            recipe = workspace().recipeOf(Analysis::Measure)](const QString& path) {
        std::vector<RecordingExtent> recordings;
        for (const SurveyedRecording& recording : survey->recordings) {
            if (recording.isAtHand()) {
                recordings.push_back(extentOf(recording.info, recording.file));
            }
        }
        writeTogether(
            {table(path), provenanceOutput(path, recordings, recipe.provenance(recordings))});
    };
}

void ValuesPage::exportAsShown() {
    exportWith(withSettings([shown = cells()](const QString& path) { return shown.output(path); }));
}

void ValuesPage::display(Result result) {
    result_ = std::move(result);
    const auto table = [summary = result_.summary](const QString& path) {
        return summaryOutput(path, *summary);
    };
    setTableWriter(result_.warnings.empty() ? withSettings(table) : nullptr);
    showCells(std::move(result_.cells));
    const QSignalBlocker quiet(value_);
    const QVariant chosen = value_->count() > 0 ? value_->currentData() : "time_range_s";
    value_->clear();
    for (const Value& value : result_.values) {
        value_->addItem(value.title, value.key);
    }
    value_->setCurrentIndex(std::max(0, value_->findData(chosen)));
    drawChosenValue();
}

QStringList ValuesPage::doubts() const {
    QStringList sentences;
    if (!suit_->isHidden()) {
        sentences << tr(
            "The measuring window does not suit most of the events, so their values are coarse.");
    }
    if (result_.cutByTheBox > 0) {
        sentences << tr("In %L1 events a range below the peak ends at the edge of the box.")
                         .arg(result_.cutByTheBox);
    }
    return sentences;
}

void ValuesPage::drawChosenValue() {
    const int shown = value_->currentIndex();
    const Summary& summary = *result_.summary;
    if (shown < 0 || summary.rows.empty() || summary.rows.size() > mostGroups) {
        showChart(nullptr,
                  summary.rows.size() > mostGroups
                      ? QStringList{tr("There are %L1 groups, and this page takes at most %2.")
                                        .arg(summary.rows.size())
                                        .arg(mostGroups)}
                      : QStringList(),
                  result_.subject);
        return;
    }
    const QHash<QString, QColor> colours = labelColours();
    const qsizetype labelKey = summary.keys.indexOf("label");
    std::vector<StripChart::Group> groups;
    for (const SummaryRow& row : summary.rows) {
        QStringList names;
        std::ranges::transform(row.values, std::back_inserter(names), keyText);
        StripChart::Group& group = groups.emplace_back();
        group.name = names.join(", ");
        group.colour = labelKey < 0 ? QColor() : colours.value(row.values[labelKey]);
        for (const SurveyedEvent event : row.events) {
            if (const auto number = result_.picked->values.at(event)[shown]) {
                group.values.push_back(*number / result_.values[shown].unitSize);
            }
        }
    }
    showChart(
        std::make_shared<StripChart>(std::move(groups), result_.values[shown].title,
                                     titleOfKey(summary.keys.join(", "))),
        result_.warnings + summary.warnings + doubts(),
        result_.subject + ' ' +
            tr("The values are the columns that the table of events shows. Click a row for its "
               "figure."));
}

} // namespace chirpscope::ui
