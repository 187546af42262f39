#include "ui/features/survey/file_list.h"

#include "ui/frame/style/elision.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QMenu>
#include <QPainter>
#include <QProgressBar>
#include <QStyledItemDelegate>

namespace chirpscope::ui {
namespace {

/// The name and the count of events, over the duration and the start.
class FileDelegate final : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    QSize sizeHint(const QStyleOptionViewItem& option,
                   const QModelIndex& /*index*/) const override {
        return {1, 2 * option.fontMetrics.height() + 6};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override {
        const QPalette& palette = option.palette;
        if (option.state.testFlag(QStyle::State_Selected)) {
            painter->fillRect(option.rect, palette.highlight());
        }
        const QRect area = option.rect.adjusted(option.rect.left() > 0 ? 2 : 6, 3, -6, -3);
        const bool reviewed = index.data(FileListModel::ReviewedRole).toBool();
        const QFont font = index.model()->hasChildren(index) ? bold(option.font) : option.font;
        const QString count = index.data(FileListModel::CountRole).toString();
        const int room =
            area.width() - (count.isEmpty() ? 0 : option.fontMetrics.horizontalAdvance(count) + 6);
        painter->save();
        painter->setFont(font);
        painter->setPen(palette.color(QPalette::Text));
        painter->drawText(area, Qt::AlignTop | Qt::TextSingleLine,
                          elidedAmong(index.data().toString(),
                                      {index.siblingAtRow(index.row() - 1).data().toString(),
                                       index.siblingAtRow(index.row() + 1).data().toString()},
                                      QFontMetrics(font), room));
        painter->setPen(palette.color(QPalette::Link));
        painter->drawText(area, Qt::AlignTop | Qt::AlignRight, count);
        QFont small = option.font;
        small.setPointSizeF(0.88 * small.pointSizeF());
        painter->setFont(small);
        painter->setPen(index.data(FileListModel::FailedRole).toBool()
                            ? amber(palette)
                            : palette.color(QPalette::PlaceholderText));
        painter->drawText(area, Qt::AlignBottom | Qt::TextSingleLine,
                          QFontMetrics(small).elidedText(
                              index.data(FileListModel::DetailRole).toString(), Qt::ElideRight,
                              area.width() - (reviewed ? tickSize + 4 : 0)));
        if (reviewed) {
            paintTick(*painter, area.bottomRight() - QPoint(tickSize, 2));
        }
        painter->restore();
    }

private:
    static constexpr int tickSize = 10;

    static void paintTick(QPainter& painter, QPointF bottomLeft) {
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(QPen(QColor(0x3fa64d), 2, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
        painter.drawPolyline(
            QPolygonF({{0, -4}, {3.5, -0.5}, {tickSize, -8}}).translated(bottomLeft));
    }
};

} // namespace

FileList::FileList(Workspace& workspace, ProjectModel& project)
    : workspace_(workspace), project_(project), model_(workspace, project) {
    setModel(&model_);
    setItemDelegate(new FileDelegate(this));
    setAccessibleName(tr("Recordings"));
    setUniformRowHeights(true);
    setHeaderHidden(true);
    setIndentation(fontMetrics().height() * 2 / 3);
    setSelectionMode(ExtendedSelection);
    setFrameShape(NoFrame);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setContextMenuPolicy(Qt::ActionsContextMenu);
    setFocusPolicy(Qt::TabFocus); // after a click, the keys stay with the spectrogram
    fitNames();
    for (const auto chose : {&QTreeView::clicked, &QTreeView::activated}) {
        connect(this, chose, this, [this](const QModelIndex& index) {
            if (!model_.hasChildren(index) && chosen().size() == 1) {
                go(chosen().front());
            }
        });
    }
    connect(&project, &ProjectModel::shownChanged, this, &FileList::markShown);
    connect(&model_, &FileListModel::updated, viewport(), qOverload<>(&QWidget::update));
    connect(&model_, &QAbstractItemModel::modelReset, this, [this] {
        // More than about two screenfuls are easier to find one's way in by their folders.
        constexpr std::size_t mostUnfolded = 40;
        setRootIsDecorated(model_.hasFolders());
        fitNames();
        if (project_.size() <= mostUnfolded) {
            expandAll();
        }
        if (!sought_.empty()) {
            hideUnmatched({}, {});
        }
        markShown();
    });
}

void FileList::fitNames() {
    constexpr int leastDigits = 24;
    constexpr int mostDigits = 38;
    constexpr int digitsBesideName = 6;
    const int digit = fontMetrics().horizontalAdvance('0');
    const int name = project_.size() == 0
                         ? 0
                         : fontMetrics().horizontalAdvance(model_.indexOf(0).data().toString());
    setMinimumWidth(
        std::clamp(name + digitsBesideName * digit + (model_.hasFolders() ? 2 * indentation() : 0),
                   leastDigits * digit, mostDigits * digit));
}

void FileList::search(const QString& text) {
    sought_ = text.split(' ', Qt::SkipEmptyParts);
    hideUnmatched({}, {});
    scrollTo(currentIndex());
}

// NOLINTNEXTLINE(misc-no-recursion): it goes only as deep as the folders do.
bool FileList::hideUnmatched(const QModelIndex& folder, const QString& path) {
    bool any = false;
    for (int row = 0; row < model_.rowCount(folder); ++row) {
        const QModelIndex index = model_.index(row, 0, folder);
        QString text = path + '/' + index.data().toString();
        bool listed = false;
        if (model_.hasChildren(index)) {
            listed = hideUnmatched(index, text);
            setExpanded(index, isExpanded(index) || (listed && !sought_.empty()));
        } else {
            text += ' ' + project_.at(model_.recordingsAt(index).front()).site;
            listed = std::ranges::all_of(sought_, [&](const QString& word) {
                return text.contains(word, Qt::CaseInsensitive);
            });
        }
        setRowHidden(row, folder, !listed);
        any = any || listed;
    }
    return any;
}

void FileList::paintEvent(QPaintEvent* event) {
    QTreeView::paintEvent(event);
    if (!sought_.empty() && !indexAt({width() / 2, 1}).isValid()) {
        QPainter painter(viewport());
        painter.setPen(palette().color(QPalette::PlaceholderText));
        painter.drawText(viewport()->rect(), Qt::AlignCenter | Qt::TextWordWrap,
                         tr("No recording has these words."));
    }
}

ProjectModel::Indices FileList::chosen() const {
    ProjectModel::Indices indices;
    for (const QModelIndex& index : selectionModel()->selectedIndexes()) {
        std::ranges::copy(model_.recordingsAt(index), std::back_inserter(indices));
    }
    std::ranges::sort(indices);
    indices.erase(std::ranges::unique(indices).begin(), indices.end());
    return indices;
}

void FileList::markShown() {
    QItemSelection selection;
    for (const std::size_t shown : project_.wanted()) {
        const QModelIndex index = model_.indexOf(shown);
        selection.select(index, index);
    }
    if (!selection.empty()) {
        setCurrentIndex(selection.front().topLeft());
        scrollTo(currentIndex());
    }
    selectionModel()->select(selection, QItemSelectionModel::ClearAndSelect);
}

std::size_t FileList::looked() const {
    if (project_.wanted() != project_.shown()) {
        return project_.wanted().front();
    }
    const Recording& recording = *workspace_.recording();
    return project_.shown()[&recording.partAt(workspace_.view.region().time.centre()) -
                            recording.parts().data()];
}

void FileList::go(std::size_t index) {
    const ProjectModel::Indices& shown = project_.shown();
    const auto place = std::ranges::find(shown, index);
    if (place == shown.end() || project_.wanted() != shown) {
        project_.show({index});
    } else if (shown.size() > 1) {
        const RecordingPart& part = workspace_.recording()->parts()[place - shown.begin()];
        const Region view = workspace_.view.region();
        workspace_.view.set(
            {Interval{0, std::min(view.time.size(), part.info.duration())}.shifted(part.offset()),
             view.freq});
    }
    markShown();
}

void FileList::step(int direction) {
    if (project_.wanted().empty()) {
        return;
    }
    for (std::size_t index = looked() + direction; index < project_.size(); index += direction) {
        if (const ListedRecording* file = model_.listed(index);
            (file == nullptr || file->error.isEmpty()) && !isIndexHidden(model_.indexOf(index))) {
            go(index);
            return;
        }
    }
    emit workspace_.succeeded(direction > 0 ? tr("This is the last recording.")
                                            : tr("This is the first recording."));
}

void FileList::toggleSequence() {
    if (project_.shown().empty()) {
        return;
    }
    const ProjectModel::Indices picked = chosen();
    const bool pickedOthers = picked.size() > 1 && picked != project_.shown();
    if (project_.shown().size() > 1 && !pickedOthers) {
        project_.show({looked()});
    } else if (const auto run = pickedOthers ? picked : model_.runAround(looked());
               run.size() > 1) {
        project_.show(run, [this] {
            workspace_.view.set(workspace_.home());
            workspace_.clockAxis.set(!workspace_.recording()->info().startTime.isEmpty());
        });
    } else {
        emit workspace_.noticed(
            {Notice::Kind::Warning,
             tr("By their clock times, no recording runs on into this one or from it. To join some "
                "all the same, select them in the list with Shift or Ctrl.")});
    }
}

void FileList::toggleReviewed() {
    const ProjectModel::Indices picked = chosen();
    const bool done = !std::ranges::all_of(
        picked, [this](std::size_t index) { return project_.at(index).reviewed; });
    project_.edit(picked, done ? tr("mark as reviewed") : tr("mark as not reviewed"),
                  [done](ProjectRecording& recording) { recording.reviewed = done; });
    if (done && picked.size() == 1 && picked == project_.shown() && project_.size() > 1) {
        step(1);
    }
}

QWidget* makeFilePanel(FileList* list, QMenu& menu) {
    auto* search = new QLineEdit;
    search->setObjectName("fileSearch");
    search->setPlaceholderText(FileList::tr("Search recordings"));
    search->setAccessibleName(search->placeholderText());
    search->setClearButtonEnabled(true);

    QObject::connect(search, &QLineEdit::textChanged, list, &FileList::search);
    QToolButton* more = iconButton("down", FileList::tr("Commands on the recordings"));
    QObject::connect(more, &QToolButton::clicked, &menu,
                     [more, &menu] { menu.popup(more->mapToGlobal(more->rect().bottomLeft())); });
    auto* top = new QHBoxLayout;
    top->setContentsMargins(3, 3, 0, 3);
    top->addWidget(search, 1);
    top->addWidget(more);

    auto* bar = new QProgressBar;
    bar->setAccessibleName(FileList::tr("Recordings reviewed"));
    bar->setTextVisible(false);
    bar->setFixedHeight(5);
    QLabel* text = faintLabel();
    text->setObjectName("reviewProgress");
    text->setContentsMargins(6, 3, 2, 3);
    text->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    QObject::connect(&list->files(), &FileListModel::updated, bar, [=] {
        const FileListModel::Tally& total = list->files().total();
        bar->setRange(0, std::max(total.recordings, 1));
        bar->setValue(total.reviewed);
        text->setText(
            FileList::tr("%L1 of %L2 files reviewed").arg(total.reviewed).arg(total.recordings) +
            (total.candidates > 0 ? FileList::tr("\nCandidates left: %L1").arg(total.candidates)
                                  : QString()));
    });
    auto* panel = new QWidget;
    auto* column = packed<QVBoxLayout>(panel);
    column->addLayout(top);
    column->addWidget(list, 1);
    column->addWidget(bar);
    column->addWidget(text);
    return panel;
}

} // namespace chirpscope::ui
