#include "ui/features/measure/removal_offer.h"

#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>

namespace chirpscope::ui {
namespace {

QString warningOf(const Interference& interference) {
    const Removal causes = interference.causes;
    if (interference.standing.tooFaint) {
        return RemovalOffer::tr("No call stands out here. These values are the noise's.");
    }
    return causes.noise && causes.echoes ? RemovalOffer::tr("Noise and echoes move these values.")
           : causes.noise                ? RemovalOffer::tr("Noise moves these values.")
                                         : RemovalOffer::tr("Echoes move these values.");
}

QString standingText(const CallStanding& standing) {
    const auto over = [](double decibels) {
        return (decibels < 0 ? RemovalOffer::tr("%1 dB under") : RemovalOffer::tr("%1 dB over"))
            .arg(std::abs(decibels), 0, 'f', 0);
    };
    if (!standing.overNoiseDb) {
        return RemovalOffer::tr("The background is silent.");
    }
    return standing.overEchoesDb
               ? RemovalOffer::tr("The call stood %1 the noise and %2 its echoes.")
                     .arg(over(*standing.overNoiseDb), over(*standing.overEchoesDb))
               : RemovalOffer::tr("The call stood %1 the noise. No echoes move its values.")
                     .arg(over(*standing.overNoiseDb));
}

} // namespace

RemovalOffer::RemovalOffer(Workspace& workspace)
    : text_(new QLabel), button_(new QPushButton(tr("Remove"))) {
    text_->setObjectName("interference");
    text_->setWordWrap(true);
    button_->setObjectName("removeInterference");
    button_->setFocusPolicy(Qt::TabFocus);
    button_->setToolTip(plainToolTip(tr("Measures, shows and plays every event without them. The "
                                        "switches in the toolbar turn that off again.")));
    connect(button_, &QPushButton::clicked, this, [this, &workspace] {
        const Removal now = workspace.removal();
        workspace.setRemoval({now.noise || offered_.noise, now.echoes || offered_.echoes});
    });
    auto* row = packed<QHBoxLayout>(this);
    row->setSpacing(6);
    row->addWidget(text_, 1);
    row->addWidget(button_);
    setFixedHeight(2 * fontMetrics().lineSpacing() + 2);
    clear();
}

void RemovalOffer::clear() {
    text_->clear();
    button_->hide();
}

void RemovalOffer::display(const Interference& interference, Removal removed) {
    offered_ = interference.causes;
    text_->setText(offered_.any()  ? warningOf(interference)
                   : removed.any() ? standingText(interference.standing)
                                   : tr("Noise and echoes hardly move these values."));
    setWarningColour(*text_, offered_.any());
    button_->setVisible(offered_.any() && !interference.standing.tooFaint);
}

} // namespace chirpscope::ui
