#include "ui/frame/panes/focus_pane.h"

#include "ui/frame/panes/spectrum_plot.h"
#include "ui/frame/panes/waveform_plot.h"
#include "ui/frame/style/widgets.h"

#include <QBoxLayout>
#include <QMenu>
#include <QToolTip>

namespace chirpscope::ui {
namespace {

void addCheckable(QMenu& menu, const QString& title, const QString& help, bool checked,
                  const std::function<void()>& run) {
    QAction* action = menu.addAction(title, &menu, run);
    action->setToolTip(plainToolTip(help));
    action->setCheckable(true);
    action->setChecked(checked);
}

} // namespace

FocusPane::FocusPane(Workspace& workspace, const std::string& methodKey)
    : workspace_(workspace), model_(workspace, methodKey),
      canvas_(new PaneCanvas(workspace, model_)), spectrum_(new SpectrumPlot(workspace)),
      waveform_(new FocusWaveform(workspace)) {
    setAutoFillBackground(true); // it may lie over the others
    auto* layout = packed<QVBoxLayout>(this);
    layout->addWidget(heading_ = makeHeading());
    for (QWidget* plot : std::initializer_list<QWidget*>{canvas_, spectrum_, waveform_}) {
        plot->setMinimumSize(1, 1);
        layout->addWidget(plot, 1);
    }
    connect(spectrum_, &SpectrumPlot::changed, this, &FocusPane::updateHeading);
    connect(&model_, &PaneModel::changed, this, &FocusPane::updateHeading);
    setShownKey(methodKey);
}

void FocusPane::setShownKey(const std::string& key) {
    const bool isMethod = std::ranges::count(PaneModel::methods(), key, &ViewMethod::key) > 0;
    if (!isMethod && key != meanSpectrumKey && key != sliceKey && key != waveformKey) {
        return;
    }
    key_ = key;
    if (isMethod) {
        model_.setMethod(key);
    } else if (showsSpectrum()) {
        spectrum_->setKind(key == sliceKey ? SpectrumPlot::Kind::Slice : SpectrumPlot::Kind::Mean);
    }
    canvas_->setVisible(showsSpectrogram());
    spectrum_->setVisible(showsSpectrum());
    waveform_->setVisible(key_ == waveformKey);
    model_.setActive(isVisible() && showsSpectrogram());
    updateHeading();
}

void FocusPane::choose(const ViewMethod& method, const ViewVariant* variant) {
    SettingsGroup& group = workspace_.settingsOf(method.key);
    Settings settings = *group;
    for (const ViewVariant& one : method.variants) {
        if (&one == variant && !one.isInUse(settings)) {
            settings.set(*one.setting, one.choice);
        } else if (&one != variant && one.isInUse(settings) &&
                   one.isInUse(settings.set(*one.setting, ""))) {
            settings = {}; // the other settings would lead back to it
        }
    }
    group.set(settings);
    setShownKey(method.key);
}

QString FocusPane::title() const {
    if (!showsSpectrogram()) {
        return key_ == waveformKey ? tr("Waveform")
               : key_ == sliceKey  ? tr("Spectrum Slice")
                                   : tr("Spectrum");
    }
    const ViewVariant* variant = model_.variant();
    return translated(variant != nullptr ? variant->title : model_.method().title);
}

bool FocusPane::wantsCurves() const {
    // The boundaries of segments are edited among the curves.
    return showsSpectrogram() && model_.method().hasCurves &&
           (askedForCurves_ || model_.variant() != nullptr);
}

void FocusPane::addMethods(QMenu& menu) {
    for (const ViewMethod& method : PaneModel::methods()) {
        const bool shown = key_ == method.key;
        addCheckable(menu, translated(method.title), translated(method.help),
                     shown && model_.variant() == nullptr,
                     [this, &method] { choose(method, nullptr); });
        for (const ViewVariant& variant : method.variants) {
            addCheckable(menu, translated(variant.title), translated(variant.help),
                         shown && model_.variant() == &variant,
                         [this, &method, &variant] { choose(method, &variant); });
        }
    }
}

void FocusPane::fill(QMenu& menu) {
    menu.clear();
    menu.setToolTipsVisible(true);
    addMethods(menu);
    menu.addSeparator();
    const auto addOther = [&](const char* key, const QString& title, const QString& help) {
        addCheckable(menu, title, help, key_ == key, [this, key] { setShownKey(key); });
    };
    addOther(meanSpectrumKey, tr("Spectrum"),
             tr("Level by frequency, over the selected event or the focus."));
    addOther(sliceKey, tr("Spectrum Slice"),
             tr("Level by frequency at the cursor, or in the middle of the focus."));
    addOther(waveformKey, tr("Waveform"), tr("The waveform of the focus's band."));
    menu.addSeparator();

    const ViewMethod& method = model_.method();
    if (const ViewCheck& check = method.check; showsSpectrogram() && check.setting != nullptr) {
        addCheckable(menu, tr("Dim Doubtful Detail"), translated(check.help), model_.isChecking(),
                     [this, &method, &check] {
                         SettingsGroup& settings = workspace_.settingsOf(method.key);
                         settings.set(Settings(*settings).set(
                             *check.setting, model_.isChecking() ? "" : check.choice));
                     });
    }
    if (showsSpectrogram() && method.hasCurves && model_.variant() == nullptr) {
        addCheckable(menu, tr("Show the Window over Time"),
                     tr("Curves of the window's length (sigma), the sweep rate and the SNR along "
                        "the strongest call."),
                     askedForCurves_, [this] {
                         askedForCurves_ = !askedForCurves_;
                         emit contentChanged();
                     });
    }
    menu.addAction(tr("Settings…"), this, [this] {
        emit settingsRequested(showsSpectrogram() ? model_.method().key : "standard");
    });
    menu.addAction(tr("Hide This View"), this, &FocusPane::hideRequested);
}

QWidget* FocusPane::makeHeading() {
    methodButton_ = iconButton("down", tr("Choose what this view shows"));
    methodButton_->setIconSize({12, 12});
    methodButton_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    methodButton_->setFont(bold(font()));
    auto* menu = new QMenu(methodButton_);
    connect(methodButton_, &QToolButton::pressed, this, [this, menu] {
        methodButton_->setDown(false);
        fill(*menu);
        menu->popup(methodButton_->mapToGlobal(methodButton_->rect().bottomLeft()));
    });

    summary_ = new ElidedLabel;
    resolution_ = faintLabel();
    resolution_->setObjectName("resolution");
    export_ = iconButton("export", tr("Export this spectrum"));
    connect(export_, &QToolButton::clicked, spectrum_, &SpectrumPlot::chooseExport);
    warning_ = iconButton("warning", tr("Why this picture may mislead"));
    connect(warning_, &QToolButton::clicked, this,
            [this] { QToolTip::showText(QCursor::pos(), warning_->toolTip()); });
    QToolButton* maximise =
        iconButton("maximise", tr("Enlarge this view, or show all three again (M)"));
    connect(maximise, &QToolButton::clicked, this, &FocusPane::maximiseRequested);

    auto* heading = new QWidget;
    heading->setFixedHeight(fontMetrics().height() + 5);
    auto* row = packed<QHBoxLayout>(heading);
    row->setSpacing(4);
    for (QWidget* part : std::initializer_list<QWidget*>{methodButton_, summary_, warning_,
                                                         resolution_, export_, maximise}) {
        row->addWidget(part, part == summary_ ? 1 : 0);
    }
    summary_->setFont(plotFont(*this));
    resolution_->setFont(plotFont(*this));
    return heading;
}

void FocusPane::updateHeading() {
    if (methodButton_->text() != title()) {
        methodButton_->setText(title());
        emit contentChanged();
    }
    const ViewVariant* variant = model_.variant();
    methodButton_->setToolTip(
        plainToolTip(!showsSpectrogram()
                         ? tr("Choose what this view shows.")
                         : translated(variant != nullptr ? variant->help : model_.method().help)));
    export_->setVisible(showsSpectrum());
    canvas_->setAccessibleName(qs(model_.method().title));

    const auto& picture = model_.picture();
    const QString windows = showsSpectrogram() && picture ? qs(picture->result.summary) : QString();
    // In a narrow view the windows would be cut to a stump, so they stay in the tooltip.
    constexpr int leastDigitsForWindows = 58;
    const bool roomy = width() >= leastDigitsForWindows * fontMetrics().horizontalAdvance('0');
    summary_->setFullText(showsSpectrum()       ? workspace_.cleaning().after(spectrum_->summary())
                          : key_ == waveformKey ? workspace_.cleaning().words()
                          : roomy               ? windows
                                                : QString());

    const bool done = showsSpectrogram() && model_.state() == PaneModel::State::Done;
    const ViewResult* result = done ? &picture->result : nullptr;
    resolution_->setText(
        result != nullptr && result->resolution
            ? qs(result->resolution->onGrids(result->image.time, result->image.freq).text())
            : QString());
    resolution_->setToolTip(plainToolTip(
        tr("The resolution: how wide a steady tone and a click are drawn, at half their power. "
           "Harmonics or pulses that lie closer together than this run into one. Faint sounds may "
           "be drawn wider.\nMade with: %1")
            .arg(windows)));
    QStringList warnings;
    if (done) {
        std::ranges::transform(result->warnings, std::back_inserter(warnings), qs);
    }
    warning_->setToolTip(plainToolTip(warnings.join("\n\n")));
    warning_->setVisible(!warnings.empty());
}

void FocusPane::setFrame(Frame frame) {
    canvas_->showsColourBar = frame.colourBar;
    canvas_->setAxes({frame.timeAxis, frame.frequencyAxis});
    canvas_->setMargins({frame.left(), 0, frame.right, frame.timeAxis ? timeAxisHeight : 0});
    spectrum_->setMargins({axisMargin, 0, frame.right, timeAxisHeight});
    waveform_->setMargins({axisMargin, 0, frame.right, timeAxisHeight});
    heading_->layout()->setContentsMargins(frame.left(), 0, frame.right, 0);
}

void FocusPane::showEvent(QShowEvent* /*event*/) {
    model_.setActive(showsSpectrogram());
}

void FocusPane::hideEvent(QHideEvent* /*event*/) {
    model_.setActive(false);
}

void FocusPane::resizeEvent(QResizeEvent* /*event*/) {
    updateHeading();
}

} // namespace chirpscope::ui
