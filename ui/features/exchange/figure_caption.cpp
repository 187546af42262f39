#include "ui/features/exchange/figure_caption.h"

#include "core/base/number_text.h"
#include "core/reports/methods_text.h"
#include "ui/frame/style/theme.h"

#include <QCoreApplication>

// A caption is in English whatever the window's language, as the methods text is.
namespace chirpscope::ui {
namespace {

template <typename Value>
Value detailOf(const ViewResult& view, const std::string& key) {
    const auto found = view.details.find(key);
    const Value* value = found == view.details.end() ? nullptr : std::get_if<Value>(&found->second);
    return value != nullptr ? *value : Value();
}

/// How a picture was made. Panels with the same `name` may differ in their `settings`.
struct MethodWords {
    QString name;
    QString settings;
};

QString fourierSettings(const CaptionPanel& panel) {
    const auto size = detailOf<double>(*panel.view, "window_size");
    if (size <= 0) {
        return qs(panel.view->summary);
    }
    return QString("%1 window of %2 samples or %3, %4% overlap, FFT size %5")
        .arg(qs(windowTitle(*windowNamed(detailOf<std::string>(*panel.view, "window")))),
             qs(roundedText(size, 9)), qs(durationText(size / panel.sampleRate)),
             qs(roundedText(100 * (1 - detailOf<double>(*panel.view, "hop") / size), 3)),
             qs(roundedText(detailOf<double>(*panel.view, "fft"), 9)));
}

MethodWords superResolutionWords(const ViewResult& view) {
    const auto show = detailOf<std::string>(view, "show");
    if (show.ends_with("window")) {
        return {"input to the super-resolution spectrogram",
                "Hann window of " +
                    qs(durationText(detailOf<double>(
                        view, show == "short-window" ? "short_window_s" : "long_window_s")))};
    }
    const auto solver = detailOf<std::string>(view, "solver");
    MethodWords words{"super-resolution spectrogram, estimated by ", windowsOf(view)};
    if (solver == "smooth") {
        words.name += "Richardson-Lucy deconvolution";
    } else {
        words.name += solver == "coupled" ? "coupled PLCA after Nam et al. 2010"
                                          : "a convergent variant of coupled PLCA";
        words.settings += QString(", %1 components, %2 iterations, seed %3")
                              .arg(qs(roundedText(detailOf<double>(view, "components"), 9)),
                                   qs(roundedText(detailOf<double>(view, "iterations"), 9)),
                                   qs(roundedText(detailOf<double>(view, "seed"), 9)));
    }
    if (show == "confirmed") {
        words.name += " and dimmed where other windows do not confirm it";
    }
    return words;
}

MethodWords gaborWords(const ViewResult& view) {
    const QString window = detailOf<std::string>(view, "window_mode").ends_with("chirped")
                               ? "chirped Gaussian"
                               : "Gaussian";
    if (detailOf<std::string>(view, "picture") != "segments") {
        return {"optimal Gabor spectrogram, with a " + window +
                    " window fitted to each time and frequency",
                qs(view.summary)};
    }
    const auto segments = detailOf<std::vector<Record>>(view, "segments").size();
    return {"optimal Gabor spectrogram after Lachambre et al. 2015, with a " + window +
                " window fitted to each segment",
            QString("%1 %2, %3, norm %4")
                .arg(QString::number(segments), segments == 1 ? "segment" : "segments",
                     qs(view.summary), qs(roundedText(detailOf<double>(view, "norm"), 3)))};
}

MethodWords methodWordsOf(const CaptionPanel& panel) {
    if (panel.method == "superres") {
        return superResolutionWords(*panel.view);
    }
    if (panel.method == "gabor") {
        return gaborWords(*panel.view);
    }
    return {panel.method == "reassigned" ? "reassigned spectrogram"
            : panel.method == "standard" ? "standard spectrogram"
                                         : "spectrogram on which measurements are made",
            fourierSettings(panel)};
}

QString capitalised(const QString& text) {
    return text.left(1).toUpper() + text.mid(1);
}

/// With enough decimals for the length of `span`.
QString secondsText(double seconds, Interval span) {
    const double decimals = std::ceil(2 - std::log10(std::max(span.size(), 1e-6)));
    return qs(fixedText(seconds, std::clamp(static_cast<int>(decimals), 0, 6)));
}

QString rateText(const CaptionPanel& panel) {
    return qs(frequencyText(panel.sampleRate, 6));
}

/// The value that all panels share, or else each value after the letters of its panels.
QString sharedOrEach(const std::vector<CaptionPanel>& panels,
                     const std::function<QString(const CaptionPanel&)>& valueOf) {
    QStringList values;
    QList<QStringList> letters;
    for (std::size_t index = 0; index < panels.size(); ++index) {
        const QString value = valueOf(panels[index]);
        if (!values.contains(value)) {
            values << value;
            letters.emplace_back();
        }
        letters[values.indexOf(value)] << panelLetter(index).mid(1, 1);
    }
    for (qsizetype index = 0; values.size() > 1 && index < values.size(); ++index) {
        values[index].prepend(letters[index].join(", ") + ": ");
    }
    return values.join("; ");
}

StyledText plateSentences(const std::vector<CaptionPanel>& panels) {
    const bool several = panels.size() > 1;
    StyledText text = several ? QString("%1 events: ").arg(panels.size()) : QString("One event: ");
    for (std::size_t index = 0; index < panels.size(); ++index) {
        const CaptionPanel& panel = panels[index];
        const bool sameFile = index > 0 && panel.recording == panels[index - 1].recording;
        text += (index > 0 ? "; " : "") + (several ? panelLetter(index) + ' ' : QString());
        text += panel.label.isEmpty() ? StyledText() : panel.label + ", ";
        text += QString("at %1 s in %2")
                    .arg(secondsText(panel.time.low, panel.time),
                         sameFile ? "the same recording" : panel.recording);
    }
    const QString settings = sharedOrEach(
        panels, [](const CaptionPanel& panel) { return methodWordsOf(panel).settings; });
    const QString rates = sharedOrEach(panels, rateText);
    return text +
           QString(". %1 the %2 (%3). ")
               .arg(several ? "Each panel shows" : "The figure shows",
                    methodWordsOf(panels.front()).name, settings) +
           (rates.contains(';') ? "Sample rates differ (" + rates + ")."
                                : "The sample rate is " + rates + '.');
}

QString viewSentences(const std::vector<CaptionPanel>& panels) {
    const CaptionPanel& first = panels.front();
    QString text =
        QString("Sound from %1 to %2 s of %3, sampled at %4.")
            .arg(secondsText(first.time.low, first.time), secondsText(first.time.high, first.time),
                 first.recording, rateText(first));
    for (std::size_t index = 0; index < panels.size(); ++index) {
        const MethodWords words = methodWordsOf(panels[index]);
        text += panels.size() > 1 ? ' ' + panelLetter(index) : QString();
        text += ' ' + capitalised(words.name) + " (" + words.settings + ").";
    }
    return text;
}

QString levelsSentence(const FigureStyle& style) {
    const auto level = [](double decibels) {
        return qs(roundedText(decibels, 3)).replace('-', u'−');
    };
    const ColourScale& scale = style.colours;
    const bool darkOnWhite = scale.map == "inverted-grey";
    return QString(" %1 gives the power density, from %2 dB (%3) to %4 dB (%5) %6.")
        .arg(scale.map.ends_with("grey") ? "Shading" : "Colour", level(scale.levelsDb.low),
             darkOnWhite ? "white" : "darkest", level(scale.levelsDb.high),
             darkOnWhite ? "black" : "lightest",
             scale.overBackground ? "over the steady background at each frequency"
                                  : "re full scale per Hz");
}

QString partSentences(const FigureContent& content, const FigureStyle& style) {
    QString text;
    if (content.timeOrigin != 0) {
        text += " Time counts from the start of the excerpt.";
    }
    if (style.logFrequency) {
        text += " The frequency axis is logarithmic.";
    }
    if (style.withWaveform) {
        text += style.ofOneSound || content.panels.size() == 1
                    ? " The waveform is shown above."
                    : " The waveforms, above the panels, share one scale.";
    }
    if (style.withSpectrum) {
        text += QString(" The mean spectrum is on the right, where the scale bar spans %1 dB.")
                    .arg(figureSpectrumDb);
    }
    if (!content.boxes.empty() || !content.panels.front().boxes.empty()) {
        text += " Boxes mark events.";
    }
    if (!content.tracks.empty()) {
        text += " Lines are traced frequency tracks.";
    }
    return text;
}

QString removalSentence(const CaptionFacts& facts) {
    const Removal removal = facts.cleaning.removal();
    if (!removal.any()) {
        return facts.isSeparated ? "" : " Nothing was removed from the sound.";
    }
    return facts.cleaning.part() == SoundPart::TakenOut
               ? " Only what was removed from the sound as " + qs(removal.nouns()) + " is shown."
               : ' ' + capitalised(qs(removal.nouns())) + (removal.echoes ? " were" : " was") +
                     " removed from the sound.";
}

} // namespace

QString panelLetter(std::size_t index) {
    return QString("(%1)").arg(QChar('a' + static_cast<int>(index)));
}

QString windowsOf(const ViewResult& view) {
    const auto shortS = detailOf<double>(view, "short_window_s");
    if (shortS <= 0 || detailOf<std::string>(view, "show").ends_with("window")) {
        return qs(view.summary);
    }
    QString first = qs(durationText(shortS, 2));
    const QString second = qs(durationText(detailOf<double>(view, "long_window_s"), 2));
    if (first.section(' ', 1) == second.section(' ', 1)) {
        first = first.section(' ', 0, 0);
    }
    return first + " and " + second + " windows";
}

StyledText figureCaption(const CaptionFacts& facts, const FigureContent& content,
                         const FigureStyle& style) {
    StyledText text = facts.title;
    if (!text.isEmpty()) {
        text += QString(".!?").contains(text.plain().back()) ? " " : ". ";
    }
    text += facts.isPlate ? plateSentences(facts.panels) : viewSentences(facts.panels);
    if (facts.isSeparated) {
        text += " Calls were separated along their tracks, and only a part of the recorded sound "
                "is shown.";
    }
    return text + levelsSentence(style) + partSentences(content, style) + removalSentence(facts) +
           (" Made with " + ("Chirpscope " + QCoreApplication::applicationVersion()).trimmed() +
            '.');
}

} // namespace chirpscope::ui
