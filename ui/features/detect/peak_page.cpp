#include "ui/features/detect/peak_page.h"

#include "core/base/number_text.h"
#include "ui/features/detect/peak_plots.h"
#include "ui/frame/panels/settings_form.h"
#include "ui/frame/panels/value_text.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QToolButton>

namespace chirpscope::ui {
namespace {

QString figuresOf(const PeakInspection& inspection) {
    const SpectralPeak& peak = inspection.peak;
    const auto text = [](double value) { return qs(fixedText(value, 2)); };
    const QString slope = peak.slope ? PeakPage::tr("Slope descriptor %1; tonal is above %2")
                                           .arg(text(*peak.slope), text(inspection.threshold))
                                     : PeakPage::tr("Too narrow to have a slope descriptor");
    return slope + PeakPage::tr("\nL %1  ·  BWrms %2  ·  NBD %3  ·  %4 dB")
                       .arg(QString::number(peak.bins.count), text(peak.rmsBandwidth),
                            qs(fixedText(peak.nbd(), 3)), qs(fixedText(peak.levelDb(), 0)));
}

} // namespace

PeakPage::PeakPage(Workspace& workspace, PeakInspector& inspector)
    : workspace_(workspace), inspector_(inspector), invitation_(faintLabel()),
      results_(new QWidget), verdict_(new QLabel), figures_(new QLabel), plots_(new PeakPlots) {
    setAccessibleName(tr("Peak Inspector"));
    invitation_->setAlignment(Qt::AlignCenter);
    invitation_->setWordWrap(true);
    verdict_->setObjectName("peakVerdict");
    verdict_->setFont(bold(font()));
    figures_->setWordWrap(true);
    figures_->setToolTip(plainToolTip(tr(
        "The slope descriptor grows as a peak takes the shape of a tone's.\nL: its bins, from "
        "one minimum to the next.\nBWrms: the spread of its power, in bins.\nNBD: BWrms over L.")));
    auto* results = packed<QVBoxLayout>(results_);
    results->setSpacing(4);
    results->addWidget(verdict_);
    results->addWidget(figures_);
    results->addWidget(plots_, 1);
    results->addWidget(makeApproachBox());

    auto* content = new QWidget;
    auto* column = new QVBoxLayout(content);
    column->setContentsMargins(8, 4, 8, 6);
    column->setSpacing(4);
    addSettings(*column);
    column->addWidget(invitation_, 1);
    column->addWidget(results_, 1);
    scrollVertically(*this, content);
    connect(&inspector, &PeakInspector::changed, this, &PeakPage::refresh);
    refresh();
}

void PeakPage::addSettings(QLayout& column) {
    auto* form = new SettingsForm(
        accessibleName(), PeakSettings::declarations(), inspector_.values(),
        [](const Settings& next) { PeakSettings::from(next); }, true);
    form->setObjectName("peakSettings");
    QToolButton* button = disclosure({}, form);
    const auto summarise = [this, button] {
        const PeakSettings& settings = *inspector_.settings;
        button->setText(tr("Settings: window %1, FFT %2, %3%")
                            .arg(settings.stft.windowSize)
                            .arg(settings.stft.fftSize)
                            .arg(100 * settings.falseAlarmRate));
    };
    inspector_.settings.watch(button, summarise);
    summarise();
    auto* overlay = new QCheckBox(tr("Mark every tonal peak"));
    Observed<bool>& shown = inspector_.showsTonalPeaks;
    connect(overlay, &QCheckBox::clicked, this, [&shown](bool on) { shown.set(on); });
    shown.watch(overlay, [overlay, &shown] { overlay->setChecked(*shown); });
    column.addWidget(button);
    column.addWidget(form);
    column.addWidget(overlay);
}

QWidget* PeakPage::makeApproachBox() {
    auto* box = new QComboBox;
    box->setObjectName("approach");
    box->setAccessibleName(tr("Approach"));
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setToolTip(plainToolTip(
        tr("The published ways to make a sequence of a peak. The first four are here to compare: "
           "the class always comes from the fifth.")));
    box->addItems({tr("Approach 1: narrow-band signal"), tr("Approach 2: narrow-band envelope"),
                   tr("Approach 3: broad-band signal"), tr("Approach 4: broad-band envelope"),
                   tr("Approach 5: the slope descriptor")});
    box->setCurrentIndex(static_cast<int>(*inspector_.approach) - 1);
    connect(box, &QComboBox::currentIndexChanged, this,
            [this](int index) { inspector_.approach.set(static_cast<Approach>(index + 1)); });
    return box;
}

void PeakPage::refresh() {
    const auto& inspection = inspector_.inspection();
    invitation_->setText(inspector_.hasPoint()
                             ? tr("The recording is silent there.")
                             : tr("With the Inspect tool (I), click a spectrogram to see whether a "
                                  "peak is a tone or noise, and why."));
    invitation_->setVisible(!inspection);
    results_->setVisible(inspection.has_value());
    if (!inspection) {
        return;
    }
    const SpectralPeak& peak = inspection->peak;
    verdict_->setText(tr("%1  ·  %2 at %3 s")
                          .arg(peak.tonal ? tr("Tonal") : tr("Noise"),
                               qs(frequencyText(peak.hertz, 4)),
                               valueText(peak.time, "s", workspace_.signal()->sampleRate())));
    figures_->setText(figuresOf(*inspection));
    plots_->display(*inspection, inspector_.histograms());
}

} // namespace chirpscope::ui
