#include "app/cli/figure_module.h"
#include "app/cli/subcommands.h"
#include "core/analysis/removal/cleaned_sound.h"
#include "core/audio/recording.h"
#include "core/base/number_text.h"
#include "core/base/qt/files.h"
#include "core/dsp/stft_settings.h"
#include "core/operations/run.h"
#include "core/reports/npy_file.h"
#include "core/views/line_width.h"
#include "core/views/registry.h"
#include "core/views/sharpness.h"
#include "core/views/standard/prominence.h"
#include "core/views/standard/sparse_scan.h"

#include <QCoreApplication>
#include <QLibrary>

#include <array>

namespace chirpscope::cli {
namespace {

const Setting band{.key = "band",
                   .title = "Band",
                   .kind = Setting::Kind::Band,
                   .limits = {0, 1e9},
                   .help = "The frequencies to show, as LOW:HIGH in Hz; by default all."};
const Setting levels{.key = "levels",
                     .title = "Levels",
                     .kind = Setting::Kind::Band,
                     .limits = {-300, 300},
                     .help = "The levels of the first and last colour, as LOW:HIGH in dB."};

SettingList figureSettings() {
    return {&band, &removeSetting, &levels, &display_setting::colourMap,
            &display_setting::logFrequency};
}

Settings methodSettings(const ViewMethod& method, const Arguments& arguments, bool forNumbers,
                        Console& console) {
    for (const auto& given : arguments.settings) {
        const auto declares = [&](const SettingList& list) {
            return std::ranges::find(list, given.first, &Setting::key) != list.end();
        };
        if (!declares(method.settings) && !declares(figureSettings())) {
            console.warn(
                QString::fromStdString("--" + given.first),
                {QString::fromStdString("This has no effect on --method " + method.key + ".")});
        }
    }
    Settings settings = arguments.valuesOf(method.settings);
    // An array of numbers lies on the measurements' grid unless "--fft auto" asks otherwise.
    if (forNumbers && method.key == "standard" && !fixesWindowSize(settings) &&
        !arguments.settings.contains(stft_setting::fft.key)) {
        settings.set(stft_setting::fft, static_cast<double>(Stft().fftSize));
    }
    return settings;
}

Region regionOf(const RecordingInfo& info, const Arguments& arguments, const Settings& common) {
    const Interval whole{0, info.sampleRate / 2};
    const Interval freq = common.band(band).value_or(whole).clippedTo(whole);
    if (freq.size() <= 0) {
        throw fileError(
            arguments.input(),
            QString::fromStdString("--band lies above the recording's highest frequency, " +
                                   frequencyText(whole.high, 6) + "."));
    }
    return {spanWithin(arguments.span(), info), freq};
}

QString folderOf(std::string program) {
    std::array<char*, 2> words{program.data(), nullptr};
    int count = 1;
    const QCoreApplication application(count, words.data());
    return QCoreApplication::applicationDirPath();
}

void drawFigure(const std::string& program, const QString& path, const TfImage& image,
                const Region& region, const FigureStyle& style, const Task& task) {
    QLibrary library(folderOf(program) + "/" FIGURE_MODULE);
    const auto draw =
        reinterpret_cast<decltype(&chirpscopeDrawFigure)>(library.resolve("chirpscopeDrawFigure"));
    if (draw == nullptr) {
        throw fileError(path, "cannot be drawn, because a part of Chirpscope is missing. " +
                                  library.errorString());
    }
    draw(program, path, image, region, style, task);
}

bool isArrayPath(const QString& path) {
    return path.endsWith(".npy", Qt::CaseInsensitive);
}

QStringList axesBesideArray(const Arguments& arguments) {
    const QString path = arguments.outputPath();
    return isArrayPath(path) ? QStringList{npyAxesPathFor(path)} : QStringList();
}

bool spectrogram(const Arguments& arguments, Console& console) {
    const QString path = arguments.outputPath();
    const bool forNumbers = isArrayPath(path);
    if (!forNumbers && !isFigurePath(path)) {
        throw SettingError("-o: the name must end in .png, .svg, .pdf or .npy.");
    }
    const ViewMethod& method = viewMethod(
        arguments.has("--method") ? arguments.text("--method").toStdString() : "standard");
    const Settings common = arguments.valuesOf(figureSettings());
    const Settings settings = methodSettings(method, arguments, forNumbers, console);
    FigureStyle style;
    style.size = {arguments.integer("--width").value_or(style.size.width()),
                  arguments.integer("--height").value_or(style.size.height())};
    style.colours.map = common.text(display_setting::colourMap);
    style.logFrequency = common.flag(display_setting::logFrequency);
    style.bare = arguments.has("--bare");

    const Task task = console.task();
    const Recording recording = arguments.open(arguments.input(), task.slice(0, 0.1));
    const auto recorded = recording.channel(arguments.channel.value_or(1));
    const Region region = regionOf(recording.info(), arguments, common);
    const Removal removal = Removal::from(common);
    const auto signal =
        CleanedSound(recorded, removal, region).signal(SoundPart::Cleaned, task.stop);
    const int columns =
        forNumbers ? arguments.integer("--width").value_or(0) : style.plotArea().width();
    ViewResult result = method.compute({.signal = *signal,
                                        .region = region,
                                        .settings = settings,
                                        .maxColumns = static_cast<std::size_t>(columns),
                                        .forNumbers = forNumbers},
                                       task.slice(0.1, 1));
    for (const std::string& warning : result.warnings) {
        console.warn(arguments.input(), {QString::fromStdString(warning)});
    }
    console.warn(arguments.input(), recording.warnings());

    if (forNumbers) {
        result.details["method"] = method.key;
        result.details["channel"] = static_cast<double>(arguments.channel.value_or(1));
        result.details["sample_rate_hz"] = signal->sampleRate();
        if (const auto entropy = renyiEntropyBits(result.image, region)) {
            result.details["renyi_entropy_bits"] = *entropy;
        }
        if (const auto width = lineWidthPixels(result.image, region)) {
            result.details["line_width_px"] = *width;
        }
        if (result.resolution) {
            const Resolution drawn =
                result.resolution->onGrids(result.image.time, result.image.freq);
            result.details["tone_width_hz"] = drawn.hertz;
            result.details["click_width_s"] = drawn.seconds;
        }
        if (removal.any()) {
            result.details[removeSetting.key] = removal.settingText();
        }
        saveNpy(path, result);
    } else {
        style.colours.levelsDb =
            common.isSet(levels) ? *common.band(levels)
            : removal.any()      ? levelsOfCleaned(result.image, *recorded, region, task.inner())
                                 : autoLevels(result.image);
        style.title = recording.info().fileName() +
                      QString::fromStdString("  ·  " + method.title + ", " + result.summary +
                                             (removal.any() ? ", " + removal.words() : ""));
        drawFigure(arguments.program, path, result.image, region, style, task.slice(1, 1));
    }
    return true;
}

} // namespace

Subcommand spectrogramCommand() {
    std::string methods;
    std::vector<SettingGroup> settings{{"Options", figureSettings()}};
    for (const ViewMethod& method : viewMethods()) {
        methods += (methods.empty() ? "One of " : ", ") + method.key;
        settings.push_back({"For --method " + method.key, method.settings});
    }
    const Interval pixels{1, 32000};
    return {.name = "spectrogram",
            .help = "Save a spectrogram as a figure or an array",
            .inputName = "AUDIO",
            .inputHelp = "The recording",
            .outputHelp = "A .png, .svg, .pdf or .npy file",
            .needsOutput = true,
            .channelHelp = "The channel, from 1",
            .options = {{"--method", "NAME", methods + "; by default standard"},
                        {"--width", "PX", "The figure's width, or the most frames in an array",
                         false, pixels},
                        {"--height", "PX", "The figure's height", false, pixels},
                        {"--bare", "", "Leave out the axes, the title and the colour bar"}},
            .settings = settings,
            .companions = &axesBesideArray,
            .run = &spectrogram};
}

} // namespace chirpscope::cli
