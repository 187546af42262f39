// The dialog that edits the attributes, with their values and keys.
#include "ui/features/annotate/label_bar.h"
#include "ui/features/annotate/labelling.h"
#include "ui/frame/plot/label_editor.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/main_window.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QGridLayout>
#include <QHeaderView>
#include <QTableWidget>

namespace chirpscope::ui {
namespace {

/// Works on a draft of the list, which OK makes one undo step. No event is changed here.
class AttributeDialog final : public QDialog {
public:
    explicit AttributeDialog(MainWindow& window)
        : QDialog(&window), window_(window), draft_(window.workspace().labels().attributeValues()) {
        setWindowTitle(tr("Attributes"));
        name_->setObjectName("attributeName");
        name_->setPlaceholderText(tr("Name, such as sex"));
        offerCompletions(*name_, window.workspace().events.columns());
        values_->setObjectName("attributeValues");
        values_->setPlaceholderText(tr("Its values, such as male, female, unknown"));
        note_->setObjectName("attributeNote");
        table_->setHorizontalHeaderLabels({tr("Attribute"), tr("Value"), tr("Key")});
        table_->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
        table_->verticalHeader()->hide();
        table_->setSelectionBehavior(QTableView::SelectRows);
        table_->setTabKeyNavigation(false);
        connect(table_, &QTableWidget::itemChanged, this, &AttributeDialog::takeKey);

        auto* add = new QPushButton(tr("&Add"));
        auto* remove = new QPushButton(tr("&Remove"));
        auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
        connect(add, &QPushButton::clicked, this, &AttributeDialog::addTyped);
        connect(remove, &QPushButton::clicked, this, &AttributeDialog::removeSelected);
        connect(buttons, &QDialogButtonBox::accepted, this, &AttributeDialog::commit);
        connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);

        auto* grid = new QGridLayout(this);
        grid->addWidget(name_, 0, 0);
        grid->addWidget(values_, 0, 1);
        grid->addWidget(add, 0, 2);
        grid->addWidget(table_, 1, 0, 1, 2);
        grid->addWidget(remove, 1, 2, Qt::AlignTop);
        grid->addWidget(note_, 2, 0, 1, 3);
        grid->addWidget(buttons, 3, 0, 1, 3);
        grid->setColumnStretch(0, 1);
        grid->setColumnStretch(1, 2);
        add->setDefault(true);
        name_->setFocus();
        resize(600, 420);
        fill(tr("An attribute is a column of the table whose values you give with a key. "
                "Double-click a key to change it."));
    }

private:
    enum Column { Name, Value, Key, ColumnCount };

    bool isLabelKey(const QString& key) const {
        return std::ranges::count(*window_.workspace().labels(), key, &Label::key) > 0;
    }

    /// The value's own first letter, or else a digit or a letter, if one works without Shift.
    QString freeKeyFor(const QString& value) const {
        // From 9 downwards, because new labels take the digits from 1 upwards.
        for (const QChar key : value.left(1).toLower() + "qwuxyk987654321") {
            if (!isLabelKey(key) &&
                std::ranges::count(draft_, QString(key), &AttributeValue::key) == 0 &&
                keyConflictText(window_, key).isEmpty()) {
                return key;
            }
        }
        return {};
    }

    /// Returns false, and says why, if what is typed cannot be added.
    bool addTyped() {
        QString column = name_->text().simplified();
        const QStringList own = window_.workspace().events.columns();
        if (const auto known = std::ranges::find_if(
                own,
                [&](const QString& one) { return one.compare(column, Qt::CaseInsensitive) == 0; });
            known != own.end()) {
            column = *known;
        } else if (isReservedHeading(window_, column)) {
            fill(tr("The table has a column “%1” already. Choose another name.").arg(column));
            return false;
        }
        if (column.isEmpty() || values_->text().trimmed().isEmpty()) {
            (column.isEmpty() ? name_ : values_)->setFocus();
            fill(tr("Type a name, and then its values with commas between them."));
            return false;
        }
        for (const QString& typed : values_->text().split(',')) {
            const AttributeValue added{column, typed.simplified(), freeKeyFor(typed.simplified())};
            const auto isSame = [&](const AttributeValue& one) {
                return one.column == column && one.value == added.value;
            };
            if (!added.value.isEmpty() && std::ranges::none_of(draft_, isSame)) {
                const auto last = std::ranges::find(draft_.rbegin(), draft_.rend(), column,
                                                    &AttributeValue::column);
                draft_.insert(last == draft_.rend() ? draft_.end() : last.base(), added);
            }
        }
        name_->clear();
        values_->clear();
        name_->setFocus();
        fill(tr("Add another attribute, or double-click a key to change it."));
        return true;
    }

    void removeSelected() {
        for (int row = static_cast<int>(draft_.size()) - 1; row >= 0; --row) {
            if (table_->item(row, Name)->isSelected()) {
                draft_.erase(draft_.begin() + row);
            }
        }
        table_->clearSelection();
        fill(tr("Events keep the values that they have been given."));
    }

    void takeKey(const QTableWidgetItem* item) {
        const QString key = item->text().trimmed().right(1).toLower();
        if (!key.isEmpty() && isLabelKey(key)) {
            fill(tr("A label has the key %1, so choose another.").arg(key.toUpper()));
            return;
        }
        for (AttributeValue& other : draft_) {
            other.key = other.key == key ? QString() : other.key;
        }
        draft_[item->row()].key = key;
        fill(keyConflictText(window_, key));
    }

    /// Replaces no item, because it is also called while one is being changed.
    void fill(const QString& note) {
        const QSignalBlocker quiet(table_);
        table_->setRowCount(static_cast<int>(draft_.size()));
        for (int row = 0; const AttributeValue& listed : draft_) {
            for (int column = 0;
                 const QString& text : {listed.column, listed.value, listed.key.toUpper()}) {
                if (table_->item(row, column) == nullptr) {
                    auto* item = new QTableWidgetItem;
                    item->setFlags(item->flags().setFlag(Qt::ItemIsEditable, column == Key));
                    table_->setItem(row, column, item);
                }
                table_->item(row, column++)->setText(text);
            }
            ++row;
        }
        note_->setText(note);
    }

    void commit() {
        if (!(name_->text() + values_->text()).trimmed().isEmpty() && !addTyped()) {
            return;
        }
        window_.workspace().document.edit(tr("edit attributes"), [this](Project& project) {
            project.attributeValues = draft_;
            for (const AttributeValue& listed : draft_) {
                project.extraColumns << listed.column;
            }
            project.extraColumns.removeDuplicates();
        });
        accept();
    }

    MainWindow& window_;
    std::vector<AttributeValue> draft_;
    QLineEdit* name_ = new QLineEdit;
    QLineEdit* values_ = new QLineEdit;
    QTableWidget* table_ = new QTableWidget(0, ColumnCount);
    QLabel* note_ = faintParagraph();
};

} // namespace

void editAttributes(MainWindow& window) {
    AttributeDialog(window).exec();
}

} // namespace chirpscope::ui
