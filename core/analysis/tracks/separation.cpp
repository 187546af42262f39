#include "core/analysis/tracks/separation.h"

#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/edits.h"
#include "core/analysis/tracks/finder.h"

#include <set>

namespace chirpscope {

namespace {

/// A harmonic's envelope is fitted with the call's usual sigma, but with at least this many
/// periods, which keeps out the next harmonic. A smaller value holds more of a rough call.
constexpr double leastSigmaPeriods = 1.5;
/// Harmonics are fitted up to this share of the sample rate.
constexpr double topShareOfRate = 0.49;
/// A call beside a wanted one is fitted with it only if it has this confidence.
constexpr double leastNeighbourConfidence = 0.5;
/// Two tracks are one sound if more than this share of either lies on the other.
constexpr double sameSoundShare = 0.3;

bool isSureCall(const Track& call) {
    return call.voice->kind == SoundKind::Call &&
           call.voice->confidence >= leastNeighbourConfidence;
}

/// Adds a track for each stretch of each harmonic of `call` that lies below `topHz`.
void addHarmonics(std::vector<Track>& tracks, const Track& call, double topHz) {
    const double sigma = usualSigmaS(call);
    for (int harmonic = 1; harmonic <= call.voice->harmonics; ++harmonic) {
        Track stretch{.id = call.id, .channel = call.channel, .voice = Voice()};
        const auto close = [&] {
            if (stretch.points.size() > 1) {
                tracks.push_back(stretch);
            }
            stretch.points.clear();
        };
        for (TrackPoint point : call.points) {
            point.sigmaS = std::max(sigma, leastSigmaPeriods / std::max(point.freqHz, 1.0));
            point.freqHz *= harmonic;
            point.rateHzPerS *= harmonic;
            if (point.freqHz < topHz) {
                stretch.points.push_back(point);
            } else {
                close();
            }
        }
        close();
    }
}

/// Returns the wanted tracks and those that sound at the same time, with each call expanded into
/// its harmonics. A call and a track without a voice may be the same sound, and a joint fit would
/// split it between them. So calls are fitted only with calls, and tracks only with tracks.
std::vector<Track> componentsNear(std::span<const Track> all, const std::set<int>& ids,
                                  double topHz) {
    std::vector<bool> isNeeded(all.size());
    std::transform(all.begin(), all.end(), isNeeded.begin(),
                   [&](const Track& one) { return ids.contains(one.id); });
    for (const auto& [a, b] : simultaneousPairs(all, 1)) {
        for (const auto& [one, other] : {std::pair(a, b), std::pair(b, a)}) {
            const std::optional<Voice>& voice = all[other].voice;
            if (ids.contains(all[one].id) && all[one].voice.has_value() == voice.has_value() &&
                (!voice || isSureCall(all[other]))) {
                isNeeded[other] = true;
            }
        }
    }
    std::vector<Track> tracks;
    for (std::size_t i = 0; i < all.size(); ++i) {
        if (isNeeded[i] && all[i].voice && !all[i].isNoisy()) {
            addHarmonics(tracks, all[i], topHz);
        } else if (isNeeded[i]) {
            tracks.push_back(all[i]);
        }
    }
    return tracks;
}

/// Returns the wanted tracks, and those whose boxes touch theirs.
std::vector<Track> withNeighbours(std::span<const Track> all, const std::set<int>& ids) {
    std::vector<Interval> bands;
    bands.reserve(all.size());
    for (const Track& track : all) {
        const Interval band =
            track.isNoisy() ? *track.voice->noisyBand : boxAround(track.points).freq;
        bands.push_back(band.widened(1 / track.points[track.points.size() / 2].sigmaS));
    }
    std::set<int> needed = ids;
    for (const auto& [a, b] : simultaneousPairs(all, 1)) {
        if ((ids.contains(all[a].id) || ids.contains(all[b].id)) &&
            all[a].channel == all[b].channel && bands[a].overlaps(bands[b])) {
            needed.insert({all[a].id, all[b].id});
        }
    }
    std::vector<Track> tracks;
    std::ranges::copy_if(all, std::back_inserter(tracks),
                         [&](const Track& track) { return needed.contains(track.id); });
    return tracks;
}

/// Finds and adds the sounds that cross the wanted tracks but have no track yet, so that the fit
/// keeps them out too.
void addUntraced(std::vector<Track>& tracks, const Signal& input, const std::vector<int>& wanted,
                 const Task& task) {
    const std::size_t known = tracks.size();
    for (std::size_t i = 0; i < known; ++i) {
        if (std::ranges::find(wanted, tracks[i].id) == wanted.end()) {
            continue;
        }
        const double sigma = usualSigmaS(tracks[i]);
        const Region box = boxAround(tracks[i].points);
        const Region around{box.time.widened(20 * sigma), box.freq.widened(8 / sigma)};
        for (Track& other : findTracks(input, around, {}, task.inner())) {
            other.id = 0;
            other.channel = tracks[i].channel;
            const auto isSame = [&](const Track& track) {
                return shareOn(other, track) > sameSoundShare ||
                       shareOn(track, other) > sameSoundShare;
            };
            if (std::ranges::none_of(tracks, isSame)) {
                tracks.push_back(std::move(other));
            }
        }
    }
}

/// A signal that is computed on demand, by a function that adds its samples to a buffer of zeros.
class GeneratedSignal final : public Signal {
public:
    using Generator = std::function<void(std::int64_t, std::span<float>)>;

    GeneratedSignal(double sampleRate, std::int64_t length, Generator generate)
        : sampleRate_(sampleRate), length_(length), generate_(std::move(generate)) {}

    double sampleRate() const override { return sampleRate_; }
    std::int64_t length() const override { return length_; }
    void read(std::int64_t first, std::span<float> out) const override {
        std::ranges::fill(out, 0.0F);
        generate_(std::max<std::int64_t>(first, 0), zeroOutside(first, out, length_));
    }
    void read(std::int64_t first, std::span<double> out) const override {
        std::vector<float> samples(out.size());
        read(first, std::span(samples));
        std::ranges::copy(samples, out.begin());
    }

private:
    double sampleRate_;
    std::int64_t length_;
    Generator generate_;
};

} // namespace

Separation::Separation(const Signal& input, std::span<const Track> all,
                       const std::vector<int>& wanted, const Task& task)
    : sampleRate_(input.sampleRate()), length_(input.length()) {
    const std::set<int> ids(wanted.begin(), wanted.end());
    std::vector<Track> tracks =
        withNeighbours(componentsNear(all, ids, topShareOfRate * sampleRate_), ids);
    if (wanted.size() <= mostHandPicked) {
        std::vector<int> bare;
        for (const Track& track : all) {
            if (!track.voice && ids.contains(track.id)) {
                bare.push_back(track.id);
            }
        }
        addUntraced(tracks, input, bare, task);
    }
    std::erase_if(tracks, [](const Track& track) { return track.isNoisy(); });
    std::vector<tracking::Partial> partials =
        tracking::fitEnvelopes(input, tracks, tracking::Bandwidth::Wide, task.slice(0, 0.5));
    for (const int id : wanted) {
        sounds_[id] = {};
    }
    std::map<int, Sound> others;
    for (std::size_t i = 0; i < tracks.size(); ++i) {
        partials[i].fadeEnds();
        (ids.contains(tracks[i].id) ? sounds_ : others)[tracks[i].id].partials.push_back(
            std::move(partials[i]));
    }
    makeStems(input, all, others, task.slice(0.5, 1));
}

void Separation::makeStems(const Signal& input, std::span<const Track> all,
                           const std::map<int, Sound>& others, const Task& task) {
    std::vector<std::pair<Interval, const Track*>> reaches;
    for (const Track& track : all) {
        if (track.voice && (sounds_.contains(track.id) || isSureCall(track))) {
            reaches.emplace_back(tracking::stemReachOf(track), &track);
        }
    }
    std::vector<std::optional<tracking::Stem>> stems(all.size());
    parallelFor(all.size(), task, [&](std::size_t i) {
        const Track& call = all[i];
        if (!call.voice || call.voice->kind == SoundKind::Hum || !sounds_.contains(call.id)) {
            return;
        }
        const Interval own = tracking::stemReachOf(call);
        std::vector<const Track*> rivals;
        for (const auto& [reach, other] : reaches) {
            if (reach.overlaps(own) && other != &call && other->channel == call.channel) {
                rivals.push_back(other);
            }
        }
        const GeneratedSignal mixture(
            sampleRate_, length_, [&](std::int64_t first, std::span<float> out) {
                input.read(first, out);
                for (const Track* rival : rivals) {
                    const auto& fitted = sounds_.contains(rival->id) ? sounds_ : others;
                    if (const auto sound = fitted.find(rival->id); sound != fitted.end()) {
                        sound->second.addTo(first, out, -1);
                    }
                }
            });
        stems[i] = tracking::stemOf(call, {mixture, *alone(call.id), rivals}, task.inner());
    });
    for (std::size_t i = 0; i < all.size(); ++i) {
        if (stems[i]) {
            sounds_[all[i].id] = {{}, std::move(*stems[i])};
        }
    }
}

void Separation::Sound::addTo(std::int64_t first, std::span<float> out, float gain) const {
    stem.addTo(first, out, gain);
    for (const tracking::Partial& partial : partials) {
        if (partial.nodes.back().sample > first &&
            partial.nodes.front().sample < first + std::ssize(out)) {
            partial.addTo(first, out, gain);
        }
    }
}

std::unique_ptr<Signal> Separation::alone(int id) const {
    return std::make_unique<GeneratedSignal>(
        sampleRate_, length_, [&sound = sounds_.at(id)](std::int64_t first, std::span<float> out) {
            sound.addTo(first, out, 1);
        });
}

void Separation::addAll(std::int64_t first, std::span<float> out, float gain) const {
    for (const auto& [id, sound] : sounds_) {
        sound.addTo(first, out, gain);
    }
}

std::shared_ptr<const Signal> separated(const std::shared_ptr<const Signal>& input,
                                        std::span<const Track> all, const std::vector<int>& wanted,
                                        Part part, const Task& task) {
    const auto fitted = std::make_shared<const Separation>(*input, all, wanted, task);
    return std::make_shared<GeneratedSignal>(
        input->sampleRate(), input->length(), [=](std::int64_t first, std::span<float> out) {
            if (part == Part::Rest) {
                input->read(first, out);
            }
            fitted->addAll(first, out, part == Part::Rest ? -1 : 1);
        });
}

} // namespace chirpscope
