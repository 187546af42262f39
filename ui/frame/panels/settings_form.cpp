#include "ui/frame/panels/settings_form.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QToolButton>
#include <QWheelEvent>

namespace chirpscope::ui {
namespace {

/// Scrolling the panel must not change whichever value passes under the mouse.
class SteadyComboBox final : public QComboBox {
protected:
    void wheelEvent(QWheelEvent* event) override { event->ignore(); }
};

QFormLayout* makeRows(QWidget* parent) {
    auto* rows = new QFormLayout(parent);
    rows->setContentsMargins({});
    rows->setVerticalSpacing(4);
    return rows;
}

} // namespace

QString choiceTitle(const std::string& choice) {
    const QString words = qs(choice).replace('-', ' ');
    return words.left(1).toUpper() + words.mid(1);
}

SettingsForm::SettingsForm(const QString& title, const SettingList& declared, SettingsGroup& values,
                           std::function<void(const Settings&)> check, bool adapts)
    : values_(values), check_(std::move(check)), adapts_(adapts), problem_(new QLabel) {
    setAccessibleName(title);
    values.declare(declared);
    QFormLayout* basic = makeRows(this);
    auto* expertBox = new QWidget(this);
    QFormLayout* expert = makeRows(expertBox);
    for (const Setting* setting : declared) {
        if (setting->place == Setting::Place::FlagOnly) {
            continue;
        }
        QFormLayout* rows = setting->place == Setting::Place::Basic ? basic : expert;
        QWidget* field = makeField(*setting);
        fields_.emplace_back(setting, field);
        field->setObjectName(qs(setting->key));
        field->setAccessibleName(qs(setting->title));
        field->setToolTip(
            plainToolTip(qs(setting->help) +
                         (setting->unit == "s" ? tr(" In seconds, or type “64 ms”.") : QString())));
        if (setting->kind == Setting::Kind::Flag) {
            rows->addRow(field);
            continue;
        }
        auto* label = new QLabel(qs(setting->title));
        label->setMinimumWidth(7 * fontMetrics().height());
        label->setToolTip(field->toolTip());
        auto* row = new QHBoxLayout;
        row->setSpacing(6);
        row->addWidget(field, 1);
        if (!setting->unit.empty()) {
            row->addWidget(faintLabel(qs(setting->unit)));
        }
        rows->addRow(label, row);
    }
    if (expert->rowCount() > 0) {
        basic->addRow(disclosure(tr("Expert"), expertBox));
        basic->addRow(expertBox);
    }
    problem_->setObjectName("problem");
    problem_->setTextFormat(Qt::PlainText);
    problem_->setWordWrap(true);
    setWarningColour(*problem_, true);
    basic->addRow(problem_);
    values.watch(this, [this] { showValues(); });
    showValues();
}

QString SettingsForm::emptyTitle(const Setting& setting) const {
    return !adapts_ && setting.emptyWord == "auto" ? tr("default") : qs(setting.emptyWord);
}

QWidget* SettingsForm::makeField(const Setting& setting) {
    if (setting.kind == Setting::Kind::Flag) {
        auto* box = new QCheckBox(qs(setting.title));
        connect(box, &QCheckBox::clicked, this,
                [this, &setting](bool on) { enter(setting, on ? "on" : "off"); });
        updaters_.emplace_back([this, box, &setting] { box->setChecked(values_->flag(setting)); });
        return box;
    }
    auto* box = new SteadyComboBox;
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setMinimumContentsLength(5);
    const bool closed = setting.kind == Setting::Kind::Choice;
    if (setting.fallback.empty()) {
        box->addItem(closed ? choiceTitle(setting.emptyWord) : emptyTitle(setting), "");
    }
    for (const std::string& choice : setting.choices) {
        box->addItem(closed ? choiceTitle(choice) : qs(choice), qs(choice));
    }
    connect(box, &QComboBox::activated, this,
            [this, box, &setting](int index) { enter(setting, box->itemData(index).toString()); });
    if (!closed) {
        box->setEditable(true);
        box->setInsertPolicy(QComboBox::NoInsert);
        box->setCompleter(nullptr);
        // Once a value is entered, letters are commands again.
        connect(
            box->lineEdit(), &QLineEdit::returnPressed, box,
            [this, box] {
                if (problem_->isHidden()) {
                    box->clearFocus();
                }
            },
            Qt::QueuedConnection);
        connect(box->lineEdit(), &QLineEdit::editingFinished, this, [this, box, &setting] {
            if (box->lineEdit()->isModified()) {
                enter(setting, box->currentText().trimmed());
            }
        });
    }
    updaters_.emplace_back([this, box, &setting] {
        const QString text = qs(values_->text(setting));
        box->setCurrentIndex(box->findData(text));
        if (box->isEditable()) {
            box->lineEdit()->setText(text.isEmpty() ? emptyTitle(setting) : text);
        }
    });
    return box;
}

void SettingsForm::enter(const Setting& setting, const QString& text) {
    try {
        Settings next = *values_;
        const auto milliseconds = setting.unit == "s" && text.endsWith("ms")
                                      ? parseNumber(text.chopped(2).trimmed().toStdString())
                                      : std::nullopt;
        next.set(setting, milliseconds                  ? roundedText(*milliseconds / 1000, 12)
                          : text == emptyTitle(setting) ? ""
                                                        : text.toStdString());
        if (check_) {
            check_(next);
        }
        values_.set(next);
        showValues();
    } catch (const SettingError& error) {
        showValues();
        problem_->setText(error.what());
        problem_->show();
    }
}

void SettingsForm::showValues() {
    problem_->hide();
    for (const auto& update : updaters_) {
        update();
    }
}

} // namespace chirpscope::ui
