#include "core/operations/detect.h"

#include "core/base/qt/files.h"
#include "core/document/verdicts.h"
#include "core/operations/model_file.h"

namespace chirpscope {
namespace {

std::vector<Event> candidatesIn(const Signal& signal, Interval span, const DetectSettings& settings,
                                const PreparedDetector& detector, const Task& task) {
    const learn::TrainingSet& examples = detector.examples.set;
    const Region searched = Region{span, signal.bounds().freq}.clippedTo(signal.bounds());
    const std::vector<Detection> found =
        detector.model ? sifted(learn::search(*detector.model, signal, searched.time,
                                              lowestScoreOf(settings), task),
                                searched, settings)
                       : detect(signal, span, settings, examples.examples, task);
    std::vector<Event> events(found.size());
    for (std::size_t i = 0; i < found.size(); ++i) {
        events[i].setBox(found[i].box);
        events[i].score = found[i].score;
        if (detector.model) {
            events[i].label = QString::fromStdString(detector.model->labels.at(found[i].example));
        } else if (settings.detector == Detector::Template) {
            events[i].label = QString::fromStdString(
                examples.labels.at(examples.examples.at(found[i].example).kind));
        }
    }
    // A model that has learned from verdicts scores otherwise than the one that was judged. Its own
    // name keeps those verdicts from also moving its threshold.
    const QString source = detectorSource(infoOf(settings.detector).key);
    markProposed(events, detector.verdictCount > 0
                             ? source + QString(" after verdict %1").arg(detector.verdictCount)
                             : source);
    return events;
}

std::vector<Region> rejectedBoxes(const ProjectRecording& recording, int channel,
                                  double nyquistHz) {
    std::vector<Region> boxes;
    for (const Event& event : recording.rejected) {
        if (event.channel == channel) {
            boxes.push_back(event.box(nyquistHz));
        }
    }
    return boxes;
}

QString surveyTextOf(const learn::TrainingSet& set) {
    qint64 samples = 0;
    for (const auto& signal : set.survey) {
        samples += signal->length();
    }
    return QString("%1 recordings with %2 samples").arg(set.survey.size()).arg(samples);
}

} // namespace

PreparedDetector prepareDetector(const Project& project, const Recipe& recipe,
                                 const std::shared_ptr<ProjectAudio>& audio, const Task& task,
                                 ModelUse use) {
    const DetectSettings settings = DetectSettings::from(recipe.settings);
    PreparedDetector detector;
    if (recipe.has("--model")) {
        detector.model =
            std::make_shared<learn::Model>(readModel(recipe.options["--model"].front()));
    } else if (infoOf(settings.detector).takesExamples()) {
        detector.examples = examplesOf(
            project, {recipe.options.value("--only")}, settings, audio, task.inner(),
            use == ModelUse::Search ? std::optional(recipe.channel().value_or(1)) : std::nullopt);
        if (settings.detector == Detector::Learned) {
            const learn::TrainingSet& set = detector.examples.set;
            detector.surveyText = surveyTextOf(set);
            detector.verdictCount = std::ranges::count(set.examples, true, &Example::wasOffered) +
                                    std::ranges::count(set.rejected, true, &Example::wasOffered);
            detector.model = std::make_shared<learn::Model>(
                learn::learnFrom(std::exchange(detector.examples.set, {}), task));
        }
    }
    return detector;
}

std::vector<ValueColumn> detectedColumns() {
    return {{"score", "score", QStringList()}};
}

void detect(const Project& project, const Recipe& recipe, const PreparedDetector& detector,
            const Run& run, const Task& task) {
    const DetectSettings settings = DetectSettings::from(recipe.settings);
    const bool takesAllChannels = recipe.options.value("--channel").contains("all");
    forEachRecording(
        project, run, task,
        [&](std::size_t index, const Recording& recording, batch::Part& part, const Task& own) {
            spanWithin(recipe.span(), part.info);
            part.table = {};
            const double nyquistHz = part.info.sampleRate / 2;
            const int count = takesAllChannels ? part.info.channels : 1;
            for (int done = 0; done < count; ++done) {
                const int channel = recipe.channel().value_or(1) + done;
                std::vector<Event> found;
                try {
                    found =
                        candidatesIn(*recording.channel(channel), recipe.span(), settings, detector,
                                     own.slice(1.0 * done / count, (done + 1.0) / count));
                } catch (const UnsuitedSearch& error) {
                    throw fileError(part.info.path, error.what());
                }
                dropKnown(found, rejectedBoxes(project.recordings[index], channel, nyquistHz),
                          nyquistHz);
                for (Event& event : found) {
                    event.id = QString::number(part.values.size() + 1);
                    event.file = part.name;
                    event.channel = channel;
                    part.values.push_back({event.score});
                    part.table.events.push_back(std::move(event));
                }
            }
        });
}

void suggestLabels(const Project& project, const learn::Model& model, const Run& run,
                   const Task& task) {
    forEachRecording(
        project, run, task,
        [&](std::size_t index, const Recording& recording, batch::Part& part, const Task& own) {
            ProjectAudio audio(recording, project.recordings[index].timeExpansion);
            parallelFor(part.table.events.size(), own, [&](std::size_t row) {
                Event& event = part.table.events[row];
                if (!event.label.isEmpty()) {
                    return;
                }
                const auto signal =
                    audio.under(project, index, event.time, own.inner()).channel(event.channel);
                if (const auto label = learn::suggestLabel(
                        model, *signal, event.box(signal->sampleRate() / 2), own.inner())) {
                    event.label = QString::fromStdString(model.labels.at(*label));
                }
            });
        });
}

void dropKnown(std::vector<Event>& found, std::vector<Region> known, double nyquistHz) {
    const auto begin = [](const Region& box) { return box.time.low; };
    std::ranges::sort(known, {}, begin);
    std::erase_if(found, [&](const Event& event) {
        const Region box = event.box(nyquistHz);
        const auto first =
            std::ranges::lower_bound(known, box.time.low - box.time.size(), {}, begin);
        const auto last = std::ranges::upper_bound(known, box.time.high, {}, begin);
        return std::any_of(first, last, [&](const Region& other) {
            return other.freq.overlaps(box.freq) &&
                   2 * box.time.clippedTo(other.time).size() >
                       std::max(box.time.size(), other.time.size());
        });
    });
}

} // namespace chirpscope
