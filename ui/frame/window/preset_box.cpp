#include "ui/frame/window/preset_box.h"

#include "core/base/error.h"
#include "core/dsp/stft_settings.h"
#include "ui/frame/style/theme.h"

#include <QAbstractItemView>
#include <QInputDialog>

namespace chirpscope::ui {

PresetBox::PresetBox(Workspace& workspace) : workspace_(workspace) {
    setAccessibleName(tr("Preset"));
    setToolTip(
        plainToolTip(tr("Choose your animal. A preset sets the picture, the measuring window, the "
                        "values on the card and the table's columns together.")));

    setMaxVisibleItems(30);
    view()->setMinimumWidth(28 * fontMetrics().horizontalAdvance('0')); // the box itself is narrow
    connect(this, &QComboBox::activated, this, &PresetBox::choose);
    workspace.preset.watch(this, [this] { rebuild(); });
    workspace.spectrogramSettings().watch(this, [this] { rebuild(); });
    rebuild();
}

std::vector<Preset> PresetBox::all() const {
    std::vector<Preset> presets = builtIn_;
    presets.insert(presets.end(), own_.begin(), own_.end());
    if (std::ranges::find(presets, workspace_.preset->name, &Preset::name) == presets.end()) {
        presets.push_back(*workspace_.preset); // a colleague's, from their project
    }
    return presets;
}

void PresetBox::rebuild() {
    clear();
    for (const Preset& preset : all()) {
        addItem(preset.name);
    }
    setCurrentIndex(findText(workspace_.preset->name));
    insertSeparator(count());
    addItem(tr("Save as Preset…"));
    if (std::ranges::count(own_, workspace_.preset->name, &Preset::name) > 0) {
        addItem(tr("Delete This Preset"));
    }
    if (*workspace_.spectrogramSettings() != workspace_.preset->spectrogram) {
        setItemText(currentIndex(), tr("%1 (changed)").arg(currentText()));
    }
}

void PresetBox::load() {
    edit({});
}

bool PresetBox::edit(const std::function<void(std::vector<Preset>&)>& change) {
    try {
        std::vector<Preset> presets = readPresets(userPresetsPath());
        if (change) {
            change(presets);
            writePresets(userPresetsPath(), presets);
        }
        own_ = presets;
    } catch (const Error& error) {
        emit workspace_.noticed({Notice::Kind::Warning, error.what()});
        return false;
    }
    rebuild();
    return true;
}

void PresetBox::saveAs(const QString& name) {
    if (std::ranges::find(builtIn_, name, &Preset::name) != builtIn_.end()) {
        emit workspace_.noticed(
            {Notice::Kind::Warning,
             tr("“%1” is the name of a built-in preset. Choose another.").arg(name)});
        return;
    }
    const auto seconds = [this](std::int64_t samples) {
        return static_cast<double>(samples) / workspace_.signal()->sampleRate();
    };
    Preset preset{name, seconds(workspace_.automatic->windowSize), workspace_.view.region().freq,
                  *workspace_.spectrogramSettings()};
    if (const Stft measuring = resolveStft(*workspace_.measurementSettings);
        measuring != resolveStft({})) {
        preset.measuringWindowS = seconds(measuring.windowSize);
    }
    preset.values = *workspace_.pinnedColumns;
    const bool saved = edit([&](std::vector<Preset>& presets) {
        std::erase_if(presets, [&](const Preset& old) { return old.name == name; });
        presets.push_back(preset);
    });
    if (saved) {
        workspace_.preset.set(preset);
    }
}

void PresetBox::askAndSave() {
    const QString name =
        QInputDialog::getText(
            window(), tr("Save Preset"),
            tr("A name for the present picture, measuring window and pinned values:"))
            .simplified();
    if (!name.isEmpty()) {
        saveAs(name);
    }
}

void PresetBox::choose(int index) {
    const std::vector<Preset> presets = all();
    const QString current = workspace_.preset->name;
    const auto remove = [&](std::vector<Preset>& own) {
        std::erase_if(own, [&](const Preset& old) { return old.name == current; });
    };
    rebuild();
    if (!workspace_.signal()) {
        return;
    }
    if (index < std::ssize(presets)) {
        workspace_.applyPreset(presets[index]);
    } else if (index == std::ssize(presets) + 1) { // after the separator
        askAndSave();
    } else if (edit(remove)) {
        workspace_.applyPreset(builtIn_.front());
    }
}

} // namespace chirpscope::ui
