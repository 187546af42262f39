// The dialog that edits the list of labels.
#include "core/document/label_edits.h"
#include "ui/features/annotate/label_bar.h"
#include "ui/features/annotate/labelling.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/main_window.h"

#include <QBoxLayout>
#include <QColorDialog>
#include <QDialogButtonBox>
#include <QHeaderView>
#include <QLineEdit>
#include <QPushButton>
#include <QStyledItemDelegate>
#include <QTreeWidget>

#include <numeric>

namespace chirpscope::ui {
namespace {

class ReadOnlyColumn final : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;
    QWidget* createEditor(QWidget* /*parent*/, const QStyleOptionViewItem& /*option*/,
                          const QModelIndex& /*index*/) const override {
        return nullptr;
    }
};

/// Works on a draft of the list. OK makes the draft, and all that was renamed, one undo step.
class LabelDialog final : public QDialog {
public:
    explicit LabelDialog(MainWindow& window)
        : QDialog(&window), window_(window), draft_(*window.workspace().labels()),
          counts_(labelCounts(window.workspace().document.project())) {
        setWindowTitle(tr("Labels"));
        tree_->setHeaderLabels({tr("Label"), tr("Key"), tr("Events")});
        tree_->setItemDelegateForColumn(2, new ReadOnlyColumn(this));
        tree_->setRootIsDecorated(false);
        tree_->setUniformRowHeights(true);
        tree_->setSelectionMode(QTreeWidget::ExtendedSelection);
        tree_->setEditTriggers(QTreeWidget::DoubleClicked | QTreeWidget::EditKeyPressed |
                               QTreeWidget::AnyKeyPressed);
        tree_->header()->setStretchLastSection(false);
        tree_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
        connect(tree_, &QTreeWidget::itemChanged, this, &LabelDialog::takeEdit);
        note_->setWordWrap(true);
        note_->setTextFormat(Qt::PlainText);
        note_->setObjectName("labelNote");
        field_->setPlaceholderText(tr("Type a new label, then Enter"));

        auto* commands = new QVBoxLayout;
        const auto button = [&](const QString& text, const std::function<void()>& run) {
            auto* made = new QPushButton(text);
            connect(made, &QPushButton::clicked, this, run);
            commands->addWidget(made);
            return made;
        };
        QPushButton* add = button(tr("&Add"), [this] { addTyped(); });
        button(tr("Add Those in &Use"), [this] {
            for (const QString& name : window_.workspace().events.labels()) {
                addLabels(draft_, window_.workspace().labels().attributeValues(),
                          {{newNames_.value(name, name)}});
            }
            fill();
        });
        button(tr("Co&lour…"), [this] { chooseColour(); });
        button(tr("&Remove"), [this] {
            for (int row = static_cast<int>(draft_.size()) - 1; row >= 0; --row) {
                if (tree_->topLevelItem(row)->isSelected()) {
                    draft_.erase(draft_.begin() + row);
                }
            }
            tree_->clear();
            fill();
        });
        commands->addStretch();
        auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
        connect(buttons, &QDialogButtonBox::accepted, this, [this] {
            addTyped();
            window_.workspace().document.edit(newNames_.empty() ? tr("edit label list")
                                                                : tr("rename label"),
                                              [this](Project& project) {
                                                  project.labels = draft_;
                                                  renameLabels(project, newNames_);
                                              });
            accept();
        });
        connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
        auto* grid = new QGridLayout(this);
        grid->addWidget(field_, 0, 0);
        grid->addWidget(tree_, 1, 0);
        grid->addLayout(commands, 0, 1, 2, 1);
        grid->addWidget(note_, 2, 0, 1, 2);
        grid->addWidget(buttons, 3, 0, 1, 2);
        add->setDefault(true);
        field_->setFocus();
        resize(520, 440);
        fill();
    }

private:
    void addTyped() {
        addLabels(draft_, window_.workspace().labels().attributeValues(),
                  {{field_->text().trimmed()}});
        field_->clear();
        fill();
        tree_->scrollToBottom();
    }

    /// Deletes no item, because it is also called while one is being changed.
    void fill() {
        const QSignalBlocker quiet(tree_);
        QHash<QString, int> counts;
        for (auto old = counts_.cbegin(); old != counts_.cend(); ++old) {
            counts[newNames_.value(old.key(), old.key())] += old.value();
        }
        QString keyNote;
        for (int row = 0; row < std::max<qsizetype>(std::ssize(draft_), tree_->topLevelItemCount());
             ++row) {
            auto* item = row < tree_->topLevelItemCount() ? tree_->topLevelItem(row)
                                                          : new QTreeWidgetItem(tree_);
            item->setHidden(row >= std::ssize(draft_));
            item->setFlags(item->flags().setFlag(Qt::ItemIsEditable, !item->isHidden()));
            if (item->isHidden()) {
                continue;
            }
            const Label& label = draft_[row];
            item->setIcon(0, swatch(QColor(label.colour)));
            item->setText(0, label.name);
            item->setText(1, label.key);
            item->setText(2, QString("%L1").arg(counts.take(label.name)));
            if (const QString conflict = keyConflictText(window_, label.key); !conflict.isEmpty()) {
                keyNote = conflict;
            }
        }
        QStringList notes{hint_, keyNote};
        if (const int unlisted = std::reduce(counts.cbegin(), counts.cend()); unlisted > 0) {
            notes << tr("Events whose label is not in this list (%L1) keep it, with no colour or "
                        "key.")
                         .arg(unlisted);
        }
        note_->setText(notes.join(' ').simplified());
    }

    void takeEdit(QTreeWidgetItem* item) {
        const int row = tree_->indexOfTopLevelItem(item);
        const QString name = item->text(0).trimmed();
        const QString key = item->text(1).trimmed().right(1).toLower();
        if (const auto& values = window_.workspace().labels().attributeValues();
            !key.isEmpty() && std::ranges::count(values, key, &AttributeValue::key) > 0) {
            hint_ =
                tr("A value of an attribute has the key %1, so choose another.").arg(key.toUpper());
            fill();
            return;
        }
        for (Label& other : draft_) {
            other.key = other.key.toLower() == key ? QString() : other.key;
        }
        draft_[row].key = key;
        if (!name.isEmpty() && name != draft_[row].name) {
            rename(row, name);
        }
        fill();
    }

    /// A name that is listed already takes over the label's events, and keeps its colour and key.
    void rename(int row, const QString& name) {
        const QString old = draft_[row].name;
        const bool listed = std::ranges::find(draft_, name, &Label::name) != draft_.end();
        hint_ =
            (listed || (counts_.contains(name) && !newNames_.contains(name))
                 ? tr("There is a label “%2” already. OK merges “%1” into it, in every recording.")
                 : tr("OK renames “%1” to “%2” in every recording."))
                .arg(old, name);
        newNames_[old] = newNames_.value(old, old);
        std::replace(newNames_.begin(), newNames_.end(), old, name);
        draft_[row].name = name;
        if (listed) {
            draft_.erase(draft_.begin() + row);
            tree_->clearSelection();
        }
    }

    void chooseColour() {
        const int row = tree_->indexOfTopLevelItem(tree_->currentItem());
        if (row < 0 || row >= std::ssize(draft_)) {
            return;
        }
        const QColor colour = QColorDialog::getColor(QColor(draft_[row].colour), this);
        if (colour.isValid()) {
            draft_[row].colour = colour.name();
            fill();
        }
    }

    MainWindow& window_;
    std::vector<Label> draft_;
    /// The keys of both are the names that the document has.
    QHash<QString, int> counts_;
    QHash<QString, QString> newNames_;
    QString hint_ = tr("Double-click a label or its key to change it. Renaming a label renames its "
                       "events in every recording.");
    QLineEdit* field_ = new QLineEdit;
    QTreeWidget* tree_ = new QTreeWidget;
    QLabel* note_ = faintLabel();
};

} // namespace

void editLabelList(MainWindow& window) {
    LabelDialog(window).exec();
}

} // namespace chirpscope::ui
