// The dialog that edits the list of labels.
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
#include <QTreeWidget>

namespace chirpscope::ui {
namespace {

class LabelDialog final : public QDialog {
public:
    explicit LabelDialog(MainWindow& window) : QDialog(&window), window_(window) {
        setWindowTitle(tr("Labels"));
        draft_.set(*window.workspace().labels());
        tree_->setHeaderLabels({tr("Label"), tr("Key")});
        tree_->setRootIsDecorated(false);
        tree_->setUniformRowHeights(true);
        tree_->setSelectionMode(QTreeWidget::ExtendedSelection);
        tree_->setEditTriggers(QTreeWidget::DoubleClicked | QTreeWidget::EditKeyPressed |
                               QTreeWidget::AnyKeyPressed);
        tree_->header()->setStretchLastSection(false);
        tree_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
        connect(tree_, &QTreeWidget::itemChanged, this, &LabelDialog::takeEdit);
        note_->setWordWrap(true);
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
            std::vector<LabelStyle> used;
            for (const QString& name : window_.workspace().events.labels()) {
                used.push_back({name});
            }
            draft_.add(used);
        });
        button(tr("Co&lour…"), [this] { chooseColour(); });
        button(tr("&Remove"), [this] {
            std::vector<LabelStyle> kept;
            for (int row = 0; row < tree_->topLevelItemCount(); ++row) {
                if (!tree_->topLevelItem(row)->isSelected()) {
                    kept.push_back((*draft_)[row]);
                }
            }
            draft_.set(kept);
        });
        commands->addStretch();
        auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
        connect(buttons, &QDialogButtonBox::accepted, this, [this] {
            addTyped();
            window_.workspace().labels().set(*draft_);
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
        draft_.watch(this, [this] { fill(); });
        fill();
    }

private:
    void addTyped() {
        draft_.add({{field_->text().trimmed()}});
        field_->clear();
        tree_->scrollToBottom();
    }

    void fill() {
        const QSignalBlocker quiet(tree_);
        const auto count = static_cast<int>(draft_->size());
        if (tree_->topLevelItemCount() != count) {
            tree_->clear();
        }
        QString note = tr(
            "Double-click a label or its key to change it. Events keep the labels that they have.");
        for (int row = 0; row < count; ++row) {
            const LabelStyle& label = (*draft_)[row];
            auto* item = row < tree_->topLevelItemCount() ? tree_->topLevelItem(row)
                                                          : new QTreeWidgetItem(tree_);
            item->setFlags(item->flags() | Qt::ItemIsEditable);
            item->setIcon(0, swatch(label.colour));
            item->setText(0, label.name);
            item->setText(1, label.key);
            const QString keys = labelShortcut(window_, label.key).toString();
            if (keys != label.key.toUpper()) {
                note = keys.isEmpty() ? tr("A command has the key %1, so it gives no label.")
                                            .arg(label.key.toUpper())
                                      : tr("A command has the key %1, so press %2 for that label.")
                                            .arg(label.key.toUpper(), keys);
            }
        }
        note_->setText(note);
    }

    void takeEdit(QTreeWidgetItem* item) {
        std::vector<LabelStyle> labels = *draft_;
        const QString name = item->text(0).trimmed();
        const QString key = item->text(1).trimmed().right(1).toLower();
        for (LabelStyle& other : labels) {
            other.key = other.key.toLower() == key ? QString() : other.key;
        }
        LabelStyle& label = labels[tree_->indexOfTopLevelItem(item)];
        label.key = key;
        label.name = name.isEmpty() || draft_.find(name) != nullptr ? label.name : name;
        draft_.set(labels);
        fill();
    }

    void chooseColour() {
        const int row = tree_->indexOfTopLevelItem(tree_->currentItem());
        if (row < 0) {
            return;
        }
        std::vector<LabelStyle> labels = *draft_;
        const QColor colour = QColorDialog::getColor(labels[row].colour, this);
        if (colour.isValid()) {
            labels[row].colour = QColor(colour.rgb());
            draft_.set(labels);
        }
    }

    MainWindow& window_;
    LabelList draft_;
    QLineEdit* field_ = new QLineEdit;
    QTreeWidget* tree_ = new QTreeWidget;
    QLabel* note_ = faintLabel();
};

} // namespace

void editLabelList(MainWindow& window) {
    LabelDialog(window).exec();
}

} // namespace chirpscope::ui
