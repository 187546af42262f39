#include "ui/features/survey/clock_choice.h"

#include "core/audio/clock_rules.h"
#include "core/base/error.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QSettings>

namespace chirpscope::ui {
namespace {

constexpr auto clockSourceKey = "startTimeFrom";
constexpr auto clockPatternKey = "nameTime";

} // namespace

ClockChoice::ClockChoice()
    : source_(new QComboBox), pattern_(new QLineEdit(clockRules().namePattern)) {
    source_->setObjectName("startTimeFrom");
    source_->setAccessibleName(tr("Source of start times"));
    source_->addItem(tr("the most trusted source"), QString());
    for (const QString& source : startTimeSources()) {
        source_->addItem(source, source);
    }
    source_->setCurrentIndex(std::max(0, source_->findData(clockRules().source)));
    pattern_->setAccessibleName(tr("Pattern of times in names"));
    pattern_->setPlaceholderText(tr("Pattern in names, as in %d-%m-%Y_%H%M%S"));
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(new QLabel(tr("Take all start times from")));
    row->addWidget(source_);
    row->addWidget(pattern_, 1);
}

void ClockChoice::restore() {
    const QSettings saved;
    try {
        setClockRules(
            {saved.value(clockSourceKey).toString(), saved.value(clockPatternKey).toString()});
    } catch (const SettingError&) {
        setClockRules({}); // edited by hand
    }
}

bool ClockChoice::apply() const {
    const ClockRules before = clockRules();
    const ClockRules after{source_->currentData().toString(), pattern_->text().trimmed()};
    setClockRules(after);
    QSettings saved;
    saved.setValue(clockSourceKey, after.source);
    saved.setValue(clockPatternKey, after.namePattern);
    return after.source != before.source || after.namePattern != before.namePattern;
}

} // namespace chirpscope::ui
