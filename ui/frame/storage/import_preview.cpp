#include "ui/frame/storage/import_preview.h"

#include "core/base/number_text.h"
#include "core/tables/named_encoding.h"
#include "core/tables/table_verdicts.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QFileInfo>
#include <QHeaderView>
#include <QPushButton>
#include <QTableWidget>
#include <QTimer>

namespace chirpscope::ui {
namespace {

constexpr std::size_t previewRows = 100;
constexpr qsizetype previewColumns = 200;

struct Meaning {
    const char* title;
    ColumnMap::Role role;
    int exponent = 0;
    int firstChannel = 1;
    bool inSamples = false;
    /// Whether the column is the end as well as the begin.
    bool isPoint = false;
};

/// The first leaves a column as one of the user's own.
constexpr std::array<Meaning, 23> columnMeanings{
    {{"Keep as it is", ColumnMap::RoleCount},
     {"Begin (s)", ColumnMap::Begin},
     {"Begin (ms)", ColumnMap::Begin, -3},
     {.title = "Begin (samples)", .role = ColumnMap::Begin, .inSamples = true},
     {"End (s)", ColumnMap::End},
     {"End (ms)", ColumnMap::End, -3},
     {.title = "End (samples)", .role = ColumnMap::End, .inSamples = true},
     {"Duration (s)", ColumnMap::Duration},
     {"Duration (ms)", ColumnMap::Duration, -3},
     {.title = "Duration (samples)", .role = ColumnMap::Duration, .inSamples = true},
     {.title = "Time of a point (s)", .role = ColumnMap::Begin, .isPoint = true},
     {"Low (Hz)", ColumnMap::Low},
     {"Low (kHz)", ColumnMap::Low, 3},
     {"High (Hz)", ColumnMap::High},
     {"High (kHz)", ColumnMap::High, 3},
     {"Label", ColumnMap::Label},
     {"Id", ColumnMap::Id},
     {"Recording", ColumnMap::File},
     {"Channel, from 1", ColumnMap::Channel},
     {"Channel, from 0", ColumnMap::Channel, 0, 0},
     {"File offset (s)", ColumnMap::Offset},
     {"Raven view", ColumnMap::View},
     {"Candidate's score", ColumnMap::RoleCount}}};
/// It makes every row a candidate, and is none of the parts of an event.
constexpr int scoreMeaning = std::ssize(columnMeanings) - 1;

int meaningOf(const ColumnMap& columns, qsizetype column) {
    for (int index = 1; index < scoreMeaning; ++index) {
        const Meaning& meaning = columnMeanings[index];
        if (columns[meaning.role].index == column &&
            columns[meaning.role].exponent == meaning.exponent &&
            columns[meaning.role].inSamples == meaning.inSamples &&
            (!ColumnMap::isTime(meaning.role) || meaning.isPoint == columns.holdsPoints()) &&
            (meaning.role != ColumnMap::Channel || meaning.firstChannel == columns.firstChannel)) {
            return index;
        }
    }
    return 0;
}

/// Few enough rows to convert between two frames.
EventRows firstRowsOf(const EventRows& rows) {
    auto cells = std::make_shared<CellGrid>();
    for (std::size_t index = 0; index < rows.firstRow + std::min(rows.size(), previewRows);
         ++index) {
        cells->add((*rows.cells)[index].line(), (*rows.cells)[index].cells());
    }
    EventRows first = rows;
    first.cells = cells;
    first.warnings.clear();
    first.doubts.clear();
    return first;
}

QTableWidget* makePreviewTable(const char* name) {
    auto* table = new QTableWidget;
    table->setObjectName(name);
    table->setEditTriggers(QAbstractItemView::NoEditTriggers);
    table->setSelectionMode(QAbstractItemView::NoSelection);
    table->setFocusPolicy(Qt::NoFocus);
    table->setAlternatingRowColors(true);
    table->setWordWrap(false);
    table->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
    table->horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    table->verticalHeader()->setDefaultSectionSize(table->fontMetrics().height() + 6);
    return table;
}

void fillRow(QTableWidget& table, int row, qsizetype line, const QStringList& cells) {
    table.setVerticalHeaderItem(row, new QTableWidgetItem(QString::number(line)));
    for (int column = 0; column < std::min<qsizetype>(cells.size(), table.columnCount());
         ++column) {
        table.setItem(row, column, new QTableWidgetItem(cells[column].left(100).simplified()));
    }
}

QLabel* wrappingLabel() {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    return label;
}

} // namespace

ImportPreview::ImportPreview(EventFile file, JobPool& jobs, QWidget& window)
    : QDialog(&window), file_(std::move(file)), doubts_(wrappingLabel()),
      cells_(makePreviewTable("cells")), events_(makePreviewTable("events")),
      verdict_(wrappingLabel()), rereadJob_(jobs, Lane::Files) {
    setWindowTitle(tr("Import %1").arg(QFileInfo(file_.path).fileName()));
    verdict_->setObjectName("verdict");
    rereadJob_.onFailure = [this](const QString& message) { verdict_->setText(message); };
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel, this);
    import_ = buttons->addButton(tr("Import"), QDialogButtonBox::AcceptRole);
    import_->setDefault(true);
    // While Import is disabled the focus may fall on Cancel. Enter must not then discard the
    // choices.
    buttons->button(QDialogButtonBox::Cancel)->setAutoDefault(false);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    auto* heading = new QLabel(tr("As they will be imported"));
    heading->setFont(bold(font()));
    events_->setColumnCount(7);

    events_->setColumnWidth(5, 200);
    events_->horizontalHeader()->setStretchLastSection(true);
    auto* bottom = new QHBoxLayout;
    bottom->addLayout(makeChoices());
    bottom->addWidget(buttons, 1);
    auto* column = new QVBoxLayout(this);
    column->addWidget(doubts_);
    column->addWidget(cells_, 5);
    column->addWidget(heading);
    column->addWidget(events_, 4);
    column->addWidget(verdict_);
    column->addLayout(bottom);
    resize(940, 600);
    showCells();
    // The column in doubt may lie beyond the right edge, which is known once the dialog is shown.
    if (const auto& doubts = file_.rows.doubts;
        !doubts.empty() && doubts.front().about != ColumnMap::RoleCount) {
        const auto doubted = static_cast<int>(file_.rows.columns[doubts.front().about].index);
        QTimer::singleShot(
            0, this, [this, doubted] { cells_->scrollTo(cells_->model()->index(0, doubted)); });
    }
}

EventFile ImportPreview::chosen() const {
    EventFile file = file_;
    file.rows.settleDoubts();
    if (file.rows.guessedCodePage) {
        file.rows.warnings.removeFirst();
    }
    return file;
}

QLayout* ImportPreview::makeChoices() {
    auto* row = new QHBoxLayout;
    auto* numbers = new QComboBox;
    numbers->setObjectName("decimalMark");
    numbers->addItem(tr("As the table suggests"), QChar());
    numbers->addItem(tr("Point: 1,250.5"), QChar('.'));
    numbers->addItem(tr("Comma: 1.250,5"), QChar(','));
    connect(numbers, &QComboBox::currentIndexChanged, this, [this, numbers] {
        file_.rows.decimalMark = numbers->currentData().toChar();
        showEvents();
    });
    row->addWidget(new QLabel(tr("Decimal mark")));
    row->addWidget(numbers);
    if (file_.recordings.scale) {
        auto* scale = new QComboBox;
        scale->setObjectName("tableScale");
        scale->setAccessibleName(tr("Times and frequencies"));
        scale->addItems({tr("Real"), tr("Slowed, as in the file's header")});
        scale->setCurrentIndex(file_.recordings.scale == TableScale::Header ? 1 : 0);
        connect(scale, &QComboBox::currentIndexChanged, this, [this](int index) {
            file_.recordings.scale = index == 1 ? TableScale::Header : TableScale::Real;
        });
        row->addSpacing(12);
        row->addWidget(new QLabel(tr("Times and frequencies")));
        row->addWidget(scale);
    }
    if (!file_.rows.guessedCodePage) {
        return row;
    }
    auto* pages = new QComboBox;
    pages->setObjectName("codePage");
    pages->addItem(tr("Automatic"), QString());
    for (const auto& [title, name] : {std::pair{"Western European", "windows-1252"},
                                      {"Central European", "windows-1250"},
                                      {"Cyrillic", "windows-1251"},
                                      {"Cyrillic (KOI8)", "KOI8-R"},
                                      {"Greek", "windows-1253"},
                                      {"Turkish", "windows-1254"},
                                      {"Mac Roman", "macintosh"},
                                      {"Japanese", "Shift_JIS"},
                                      {"Simplified Chinese", "GB18030"},
                                      {"Traditional Chinese", "Big5"},
                                      {"Korean", "windows-949"}}) {
        if (decodedAs({}, name)) {
            pages->addItem(tr(title), QString(name));
        }
    }
    connect(pages, &QComboBox::currentIndexChanged, this,
            [this, pages] { reread(pages->currentData().toString()); });
    row->addSpacing(12);
    row->addWidget(new QLabel(tr("Encoding")));
    row->addWidget(pages);
    return row;
}

void ImportPreview::reread(const QString& codePage) {
    import_->setEnabled(false);
    rereadJob_.start([path = file_.path,
                      codePage](const Task& task) { return EventFile::open(path, task, codePage); },
                     [this](EventFile file) {
                         if (file.rows.headings.size() == file_.rows.headings.size()) {
                             file.rows.columns = file_.rows.columns;
                         }
                         file.rows.decimalMark = file_.rows.decimalMark;
                         file.recordings = file_.recordings;
                         file.candidatesBy = file_.candidatesBy;
                         file.sourceName = file_.sourceName;
                         file.withVerdicts = file_.withVerdicts;
                         file_ = std::move(file);
                         showCells();
                     });
}

void ImportPreview::showCells() {
    const EventRows& rows = file_.rows;
    QStringList notes{tr("%1, with %L2 rows.").arg(rows.format.left(100)).arg(rows.size())};
    notes += rows.doubtTexts();
    if (rows.guessedCodePage) {
        notes << tr("The text is not Unicode: if letters look wrong, choose its encoding.");
    }
    doubts_->setText(notes.join(' ').left(600) + ' ' + tr("Choose what each column means."));

    const auto shown = static_cast<int>(std::min(rows.size(), previewRows));
    cells_->setRowCount(0);
    cells_->setRowCount(shown + 1);
    cells_->setColumnCount(static_cast<int>(std::min(rows.headings.size(), previewColumns)));
    cells_->setVerticalHeaderItem(0, new QTableWidgetItem(tr("Line")));
    meanings_.clear();
    for (int column = 0; column < cells_->columnCount(); ++column) {
        cells_->setHorizontalHeaderItem(
            column, new QTableWidgetItem(rows.headings[column].left(100).simplified()));
        auto* box = new QComboBox;
        box->setMaxVisibleItems(std::ssize(columnMeanings));
        for (const Meaning& meaning : columnMeanings) {
            box->addItem(tr(meaning.title));
        }
        connect(box, &QComboBox::activated, this,
                [this, column](int meaning) { choose(column, meaning); });
        cells_->setCellWidget(0, column, box);
        cells_->setColumnWidth(column, box->sizeHint().width() + 8);
        cells_->setRowHeight(0, box->sizeHint().height() + 2);
        meanings_.push_back(box);
    }
    for (int row = 0; row < shown; ++row) {
        fillRow(*cells_, row + 1, rows[row].line(), rows[row].cells());
    }
    showMeanings();
}

void ImportPreview::choose(qsizetype column, int meaning) {
    ColumnMap& columns = file_.rows.columns;
    const Meaning& wanted = columnMeanings[meaning];
    if (const QString& heading = file_.rows.headings[column];
        meaning == scoreMeaning || file_.candidatesBy == heading) {
        file_.candidatesBy = meaning == scoreMeaning ? heading : QString();
    }
    if (columns.holdsPoints() &&
        (ColumnMap::isTime(wanted.role) || columns[ColumnMap::End].index == column)) {
        columns.assign(ColumnMap::End, {});
    }
    if (wanted.role != ColumnMap::RoleCount) {
        columns.assign(wanted.role, {.index = column,
                                     .exponent = wanted.exponent,
                                     .inSamples = wanted.inSamples,
                                     .isNamed = wanted.isPoint});
    } else if (const int present = meaningOf(columns, column); present > 0) {
        columns.assign(columnMeanings[present].role, {});
    }
    if (wanted.isPoint) {
        columns.assign(ColumnMap::End, columns[ColumnMap::Begin]);
    }
    if (wanted.role == ColumnMap::Channel) {
        columns.firstChannel = wanted.firstChannel;
    }
    showMeanings();
}

void ImportPreview::showMeanings() {
    for (qsizetype column = 0; column < std::ssize(meanings_); ++column) {
        const bool isScore =
            !file_.candidatesBy.isEmpty() && file_.candidatesBy == file_.rows.headings[column];
        const int meaning = isScore ? scoreMeaning : meaningOf(file_.rows.columns, column);
        meanings_[column]->setCurrentIndex(meaning);
        meanings_[column]->setFont(meaning > 0 ? bold(font()) : font());
    }
    showEvents();
}

void ImportPreview::showEvents() {
    TableImport sample;
    QString problem;
    if (!file_.rows.columns.placesEvents()) {
        problem = tr("Choose a column for Begin, and one for End or Duration.");
    } else {
        try {
            sample = eventsFrom(firstRowsOf(file_.rows));
            if (!file_.candidatesBy.isEmpty()) {
                takeAsCandidates(sample, file_.candidatesBy, {});
            }
            problem = sample.warnings.value(0);
        } catch (const Error& error) {
            sample = {};
            problem = error.what();
            problem[0] = problem[0].toUpper();
        }
    }
    if (sample.warnings.size() > 1) {
        problem += ' ' + tr("(%1 remarks on the rows shown)").arg(sample.warnings.size());
    }
    const std::vector<Event>& events = sample.table.events;
    const auto text = [](std::optional<double> value) {
        return value ? qs(exactText(*value)) : QString();
    };
    const QString unit = file_.rows.columns[ColumnMap::Begin].inSamples ? tr("samples") : tr("s");
    events_->setHorizontalHeaderLabels({tr("Begin (%1)").arg(unit), tr("End (%1)").arg(unit),
                                        tr("Low (Hz)"), tr("High (Hz)"), tr("Channel"), tr("Label"),
                                        tr("Recording")});
    events_->setRowCount(static_cast<int>(events.size()));
    for (int row = 0; row < events_->rowCount(); ++row) {
        const Event& event = events[row];
        fillRow(*events_, row, sample.lines[row],
                {text(event.time.low), text(event.time.high), text(event.lowHz), text(event.highHz),
                 text(event.channel), event.label, event.file});
    }
    setWarningColour(*verdict_, !problem.isEmpty());
    verdict_->setText(problem.isEmpty() ? tr("Every row shown can be used.") : problem.left(400));
    import_->setEnabled(!events.empty() && !rereadJob_.isRunning());
}

} // namespace chirpscope::ui
