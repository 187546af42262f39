#include "ui/features/summary/sites_page.h"

#include "core/base/error.h"
#include "core/tables/deployment_file.h"

#include <QBoxLayout>
#include <QClipboard>
#include <QCompleter>
#include <QFileDialog>
#include <QGuiApplication>
#include <QHeaderView>
#include <QKeyEvent>
#include <QLineEdit>
#include <QPainter>
#include <QStyledItemDelegate>
#include <QTableView>

namespace chirpscope::ui {
namespace {

/// What the notice of a refused entry is about, so that the next good entry takes it away.
const QString siteEntry = "an entry in the table of sites";

void offerZones(QLineEdit& field) {
    static const QStringList names = [] {
        QStringList places{"UTC"};
        for (const QByteArray& id : QTimeZone::availableTimeZoneIds()) {
            places << (id.contains('/') ? QStringList{id} : QStringList());
        }
        return places;
    }();
    auto* completer = new QCompleter(names, &field);
    completer->setCaseSensitivity(Qt::CaseInsensitive);
    completer->setFilterMode(Qt::MatchContains);
    field.setCompleter(completer);
}

/// Text that is typed into one of several selected cells goes to all those of its column.
class SiteCellDelegate final : public QStyledItemDelegate {
public:
    SiteCellDelegate(SitesTable& sites, QTableView& view)
        : QStyledItemDelegate(&view), sites_(sites), view_(view) {}

    QWidget* createEditor(QWidget* parent, const QStyleOptionViewItem& /*option*/,
                          const QModelIndex& index) const override {
        auto* field = new QLineEdit(parent);
        field->setFrame(false);
        field->setPlaceholderText(index.data().toString());
        if (sites_.headingOf(index.column()).endsWith("_zone")) {
            offerZones(*field);
        }
        return field;
    }

    /// The cells that take typing are ruled off, since most of them start out empty.
    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override {
        QStyledItemDelegate::paint(painter, option, index);
        if (index.flags().testFlag(Qt::ItemIsEditable)) {
            QColor rule = option.palette.placeholderText().color();
            rule.setAlpha(60);
            const QRect& cell = option.rect;
            painter->fillRect(cell.right(), cell.top(), 1, cell.height(), rule);
            painter->fillRect(cell.left(), cell.bottom(), cell.width(), 1, rule);
        }
    }

    void setModelData(QWidget* editor, QAbstractItemModel* /*model*/,
                      const QModelIndex& index) const override {
        QModelIndexList cells = view_.selectionModel()->selectedIndexes();
        cells.removeIf([&](const QModelIndex& cell) { return cell.column() != index.column(); });
        const QString text = qobject_cast<QLineEdit*>(editor)->text();
        if (text != index.data(Qt::EditRole).toString()) {
            sites_.enter(cells.contains(index) ? cells : QModelIndexList{index}, text);
        }
    }

private:
    SitesTable& sites_;
    QTableView& view_;
};

/// It takes keys as a spreadsheet does, so that what is typed never runs as a command.
class SitesView final : public QTableView {
public:
    explicit SitesView(SitesTable& sites) : sites_(sites) {
        setModel(&sites);
        styleAsList(*this);
        setSortingEnabled(false);

        setSelectionBehavior(SelectItems);
        setSelectionMode(ExtendedSelection);
        setEditTriggers(DoubleClicked | EditKeyPressed | AnyKeyPressed);
        setTabKeyNavigation(true);
        setItemDelegate(new SiteCellDelegate(sites, *this));
    }

protected:
    bool event(QEvent* event) override {
        if (const auto* key = dynamic_cast<QKeyEvent*>(event);
            event->type() == QEvent::ShortcutOverride && key != nullptr && isOwn(*key)) {
            event->accept();
            return true;
        }
        return QTableView::event(event);
    }

    void keyPressEvent(QKeyEvent* event) override {
        if (event->key() == Qt::Key_Delete || event->key() == Qt::Key_Backspace) {
            sites_.enter(selectedIndexes(), {});
        } else if (event->matches(QKeySequence::Paste) && currentIndex().isValid()) {
            const QString text = QGuiApplication::clipboard()->text();
            const bool isOneCell = !text.trimmed().contains('\n') && !text.contains('\t');
            isOneCell ? sites_.enter(selectedIndexes(), text) : sites_.paste(currentIndex(), text);
        } else {
            QTableView::keyPressEvent(event);
        }
    }

    /// Enter goes down the column.
    void closeEditor(QWidget* editor, QAbstractItemDelegate::EndEditHint hint) override {
        QTableView::closeEditor(editor, hint);
        if (const QModelIndex below = currentIndex().siblingAtRow(currentIndex().row() + 1);
            hint == QAbstractItemDelegate::SubmitModelCache && below.isValid()) {
            setCurrentIndex(below);
        }
    }

private:
    static bool isOwn(const QKeyEvent& key) {
        const bool moves = key.key() >= Qt::Key_Home && key.key() <= Qt::Key_PageDown;
        return key.matches(QKeySequence::Paste) || key.matches(QKeySequence::Copy) ||
               (!key.modifiers().testAnyFlags(Qt::ControlModifier | Qt::AltModifier) &&
                (!key.text().isEmpty() || moves || key.key() == Qt::Key_F2));
    }

    SitesTable& sites_;
};

} // namespace

SitesPage::SitesPage(Workspace& workspace, SurveyFeed& feed)
    : workspace_(workspace), feed_(feed), model_(new SitesTable(workspace, this)),
      table_(new SitesView(*model_)), zone_(new QLineEdit),
      job_(workspace.jobs, Lane::Files, tr("Reading the sites")) {
    setObjectName("sites_page");
    setFocusProxy(table_);
    table_->setObjectName("sites_table");
    table_->setAccessibleName(tr("Sites"));
    table_->horizontalHeader()->setMaximumSectionSize(40 * fontMetrics().horizontalAdvance('0'));
    zone_->setObjectName("sites_zone");
    zone_->setAccessibleName(tr("Time zone of all sites"));
    zone_->setPlaceholderText(tr("As each clock reads"));
    zone_->setToolTip(tr("Such as +10:00 or Australia/Brisbane. A site's own zone goes first."));
    zone_->setFixedWidth(30 * fontMetrics().horizontalAdvance('0'));
    connect(zone_, &QLineEdit::editingFinished, this, &SitesPage::enterZone);
    auto* read = new QPushButton(tr("Read from a File…"));
    read->setObjectName("sites_read");
    read->setToolTip(tr("Replace this table with a .csv or .xlsx that has a column “folder”"));
    read->setFocusPolicy(Qt::TabFocus);
    connect(read, &QPushButton::clicked, this, &SitesPage::chooseFile);

    auto* row = new QHBoxLayout;
    row->setContentsMargins(8, 4, 4, 4);
    row->setSpacing(6);
    row->addWidget(faintLabel(tr("Time zone of all sites")));
    row->addWidget(zone_);
    row->addSpacing(12);
    row->addWidget(read);
    row->addStretch();
    auto* column = packed<QVBoxLayout>(this);
    column->addLayout(row);
    column->addWidget(table_, 1);
    column->addWidget(remarks_);

    connect(model_, &SitesTable::refused, this, [this](const QString& why) {
        emit workspace_.noticed({.text = why, .file = siteEntry});
    });
    connect(model_, &SitesTable::entered, this, [this] { emit workspace_.rewritten(siteEntry); });
    connect(&workspace.document, &Document::changed, this, [this](const DocumentChange& change) {
        if (change.isNew) {
            job_.drop();
        }
        if (change.changesSitesOrClocks()) {
            fileWarnings_.clear();
        }
        if (isVisible() && change.changesSitesOrClocks()) {
            refresh();
        }
    });
    connect(&feed, &SurveyFeed::changed, this, &SitesPage::describe);
    feed.watch(this);
}

void SitesPage::showEvent(QShowEvent* /*event*/) {
    if (zone_->completer() == nullptr) {
        offerZones(*zone_);
    }
    refresh();
    describe();
}

void SitesPage::refresh() {
    zone_->setText(workspace_.document.project().timeZone);
    model_->refresh();
}

void SitesPage::describe() {
    if (!isVisible() || !feed_.survey() || !feed_.isCurrent(feed_.survey())) {
        return;
    }
    model_->describe(*feed_.survey());
    const int digit = fontMetrics().horizontalAdvance('0');
    for (int column = 0; column < model_->columnCount({}); ++column) {
        // There is room to type, so that columns seldom move while they are filled in.
        const QString heading = model_->headingOf(column);
        const int digits = heading == "time_zone" ? 20 : heading.endsWith("itude") ? 11 : 0;
        table_->resizeColumnToContents(column);
        table_->setColumnWidth(column,
                               std::max(table_->columnWidth(column) + digit, digits * digit));
    }
    remarks_->say(fileWarnings_ + feed_.survey()->warnings,
                  tr("Type into a cell or several, or paste from a spreadsheet. Faint values are "
                     "defaults, or follow from the others."));
}

void SitesPage::enterZone() {
    try {
        const QString text = zone_->text().trimmed();
        const QString name = text.isEmpty() ? text : TimeZone(text).name();
        workspace_.document.edit(tr("set the time zone"),
                                 [&](Project& project) { project.timeZone = name; });
        emit workspace_.rewritten(siteEntry);
    } catch (const Error& error) {
        emit workspace_.noticed({.text = error.what(), .file = siteEntry});
    }
    zone_->setText(workspace_.document.project().timeZone);
}

void SitesPage::chooseFile() {
    const Project& project = workspace_.document.project();
    const QString near =
        project.recordings.empty() ? QString() : workspace_.document.sites().folderOf(0);
    const QString path = QFileDialog::getOpenFileName(
        this, tr("Read the Sites"), QFileInfo(near).path(),
        tr("Tables of deployments (*.csv *.tsv *.txt *.xlsx);;All files (*)"));
    if (path.isEmpty()) {
        return;
    }
    job_.start([path](const Task& task) { return readDeployments(path, {}, task); },
               [this, name = QFileInfo(path).fileName()](const DeploymentTable& table) {
                   workspace_.document.edit(tr("read the sites"), [&](Project& changed) {
                       changed.deployments = table.rows;
                   });
                   emit workspace_.succeeded(
                       tr("Sites read from %1: %2").arg(name, QString::number(table.rows.size())));
                   fileWarnings_ = table.warnings;
                   emit workspace_.rewritten(siteEntry);
                   describe();
               });
}

void SitesPage::exportTable() {
    exportFrom(*this, workspace_, tr("Export the Sites"), "deployments.csv", plainTableFormats(),
               [rows = model_->rows()](const QString& path, const Task& /*task*/) {
                   writeDeployments(path, rows);
               });
}

} // namespace chirpscope::ui
