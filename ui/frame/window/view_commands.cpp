// The commands of Commands that move the view and change how it looks.
#include "ui/frame/window/commands.h"

#include "ui/frame/panels/settings_form.h"
#include "ui/frame/window/main_window.h"
#include "ui/frame/window/preset_box.h"
#include "ui/frame/window/screen_fit.h"

#include <QActionGroup>
#include <QSettings>

namespace chirpscope::ui {

void Commands::addNavigation() {
    constexpr auto spectrogram = Needs::Spectrogram;
    Workspace& workspace = window_.workspace();
    const auto model = [this]() -> RegionModel& { return window_.area().activeCanvas().model(); };
    // Keys zoom towards the focus while it is in view, which is what the user is looking at.
    const auto anchor = [&workspace](Interval shown, Interval Region::* axis) {
        const double centre = (workspace.focus.region().*axis).centre();
        return shown.contains(centre) ? centre : shown.centre();
    };
    const auto zoomTime = [=](double factor) {
        return [=] { model().zoomTime(factor, anchor(model().region().time, &Region::time)); };
    };
    const auto zoomFrequency = [=, &workspace](double factor) {
        return [=, &workspace] {
            model().zoomFrequency(factor, anchor(model().region().freq, &Region::freq),
                                  *workspace.logFrequency);
        };
    };

    add({"zoomIn", tr("Zoom &In"), {Qt::Key_Plus, Qt::Key_Equal}, spectrogram}, zoomTime(0.5));
    add({"zoomOut", tr("Zoom &Out"), {Qt::Key_Minus}, spectrogram}, zoomTime(2));
    add({"zoomInFrequency", tr("Zoom In on Frequency"), {tr("Ctrl++"), tr("Ctrl+=")}, spectrogram},
        zoomFrequency(2.0 / 3));
    add({"zoomOutFrequency", tr("Zoom Out on Frequency"), {tr("Ctrl+-")}, spectrogram},
        zoomFrequency(1.5));
    add({"zoomToFocus",
         tr("&Zoom to the Selection"),
         {Qt::Key_Z},
         spectrogram,
         tr("Zooms to the selected event, or else to the focus.")},
        [&workspace] {
            const Interval time = workspace.focus.region().time;
            workspace.view.set({time.widened(time.size() / 2), workspace.view.region().freq});
        });
    add({"zoomAll", tr("Show the &Whole Recording"), {Qt::Key_0}, spectrogram},
        [&workspace] { workspace.view.set(workspace.home()); });
    add({"allFrequencies", tr("Show &All Frequencies"), {tr("Ctrl+0")}, spectrogram},
        [model] { model().set({model().region().time, model().bounds().freq}); });
    add({"findSound", tr("Focus on the Most Prominent Sound"), {Qt::Key_F}, spectrogram},
        [&workspace] { workspace.focusOnProminentSound(); });

    const auto addMove = [&](const QString& name, const QString& text, Qt::Key key, double time,
                             double frequency) {
        keepToSpectrograms(add({name, text, {key}, spectrogram}, [=, &workspace] {
            model().pan(time, frequency, *workspace.logFrequency);
        }));
    };
    constexpr double allTheWay = 1e12;
    addMove("earlier", tr("Move Earlier"), Qt::Key_Left, -0.15, 0);
    addMove("later", tr("Move Later"), Qt::Key_Right, 0.15, 0);
    addMove("higher", tr("Move Higher"), Qt::Key_Up, 0, 0.15);
    addMove("lower", tr("Move Lower"), Qt::Key_Down, 0, -0.15);
    addMove("pageBack", tr("Move a Page Earlier"), Qt::Key_PageUp, -0.9, 0);
    addMove("pageOn", tr("Move a Page Later"), Qt::Key_PageDown, 0.9, 0);
    addMove("toStart", tr("Move to the Start"), Qt::Key_Home, -allTheWay, 0);
    addMove("toEnd", tr("Move to the End"), Qt::Key_End, allTheWay, 0);
    add({"previousChannel", tr("Previous Channel"), {tr("Ctrl+Up")}, spectrogram},
        [&workspace] { workspace.setChannel(workspace.channel() - 1); });
    add({"nextChannel", tr("Next Channel"), {tr("Ctrl+Down")}, spectrogram},
        [&workspace] { workspace.setChannel(workspace.channel() + 1); });
}

void Commands::addColours() {
    Observed<Look>& look = window_.workspace().look;
    const auto changeLook = [&look](const auto& change) {
        return [&look, change] {
            Look next = *look;
            change(next);
            look.set(next);
        };
    };
    const QString savedMap = QSettings().value("colourMap").toString();
    for (const std::string& map : display_setting::colourMap.choices) {
        const auto choose = changeLook([map](Look& next) { next.colourMap = map; });
        addChecked(
            {qs(map), choiceTitle(map), {}, Needs::Nothing}, look,
            [&look, map] { return map == look->colourMap; },
            [choose, map] {
                choose();
                QSettings().setValue("colourMap", qs(map));
            });
        if (qs(map) == savedMap) {
            choose();
        }
    }
    const auto nudge = [&](double Look::* level, double step) {
        return changeLook(
            [=](Look& next) { next.*level = std::clamp(next.*level + step, -1.0, 1.0); });
    };
    add({"brighter", tr("Brighter"), {Qt::Key_BracketRight}}, nudge(&Look::brightness, 0.1));
    add({"darker", tr("Darker"), {Qt::Key_BracketLeft}}, nudge(&Look::brightness, -0.1));
    add({"moreContrast", tr("More Contrast"), {Qt::Key_BraceRight}}, nudge(&Look::contrast, 0.1));
    add({"lessContrast", tr("Less Contrast"), {Qt::Key_BraceLeft}}, nudge(&Look::contrast, -0.1));
    add({"autoLevels", tr("Automatic Brightness and Contrast")},
        changeLook([](Look& next) { next = {next.colourMap}; }));

    QAction* light = add({"lightTheme",
                          tr("Light &Theme"),
                          {},
                          Needs::Nothing,
                          tr("Changes between a dark and a light window.")},
                         [this] {
                             const Theme theme =
                                 (*this)["lightTheme"]->isChecked() ? Theme::Light : Theme::Dark;
                             saveTheme(theme);
                             applyTheme(theme);
                         });
    light->setCheckable(true);
    light->setChecked(savedTheme() == Theme::Light);
}

void Commands::addAppearance(PresetBox& presets) {
    constexpr auto spectrogram = Needs::Spectrogram;
    Workspace& workspace = window_.workspace();
    addSwitch({"logFrequency", tr("&Logarithmic Frequency"), {Qt::Key_L}, spectrogram},
              workspace.logFrequency);
    addSwitch({"removeBackground",
               tr("Flatten the Steady Background"),
               {Qt::SHIFT | Qt::Key_W},
               spectrogram,
               tr("Shows how far each cell stands over the usual level at its frequency, for faint "
                  "calls in wind or hum. It changes only the pictures.")},
              workspace.removeBackground);
    addSwitch(
        {"contours", tr("Draw the Strongest Call on Optimal Gabor"), {Qt::Key_C}, spectrogram},
        workspace.showContours);
    QAction* clock = addSwitch(
        {"clockAxis", tr("Cloc&k Time on the Axis"), {Qt::SHIFT | Qt::Key_K}, spectrogram},
        workspace.clockAxis);
    connect(clock, &QAction::triggered, this, [&workspace] {
        if (*workspace.clockAxis && workspace.recording()->info().startTime.isEmpty()) {
            emit workspace.noticed(
                {Notice::Kind::Warning,
                 tr("Neither the name nor the metadata of this recording says when it began.")});
        }
    });
    addSwitch({"stackChannels", tr("Stack the Channels"), {tr("Ctrl+Shift+K")}, spectrogram},
              workspace.stackChannels);
    add({"settings", tr("Spectrogram &Settings…"), {Qt::Key_F8}, spectrogram},
        [this] { window_.showSettings("standard"); });

    for (const Preset& preset : builtInPresets()) {
        add({"preset " + preset.name, tr("Preset: %1").arg(preset.name)},
            [&workspace, preset] { workspace.applyPreset(preset); });
    }
    add({"savePreset", tr("Save as Preset…")}, [&presets] { presets.askAndSave(); });

    auto* sizes = new QActionGroup(this);
    for (const int percent : textSizePercents) {
        QAction* action = sizes->addAction(
            add({QString("textSize%1").arg(percent), tr("%1%").arg(percent), {}, Needs::Nothing},
                [&workspace, percent] {
                    saveTextSize(percent);
                    emit workspace.noticed(
                        {Notice::Kind::Warning,
                         tr("Text and controls will be at %1% when Chirpscope next starts.")
                             .arg(percent)});
                }));
        action->setCheckable(true);
        action->setChecked(percent == savedTextSize());
    }
}

} // namespace chirpscope::ui
