#include "core/views/gabor/gabor_view.h"

#include "core/base/number_text.h"
#include "core/views/gabor/annotations.h"
#include "core/views/gabor/gabor_settings.h"
#include "core/views/gabor/lattice_picture.h"
#include "core/views/gabor/local_picture.h"
#include "core/views/gabor/smooth_picture.h"
#include "core/views/gabor/window_fit.h"

namespace chirpscope {
namespace {

using namespace gabor;

/// A smaller region is finished before a draft would be seen.
constexpr double leastSamplesForDraft = 4096;
/// Below this product of duration and bandwidth a region is only a few windows large.
constexpr double leastArea = 8;

/// A sketch under the best unchirped window for the loudest moment.
ViewResult draft(const Band& band, const Background& background, Criterion criterion,
                 std::size_t maxColumns, const Task& task) {
    const Interval loudest =
        Interval::around(background.loudestTime(), leastSamplesForDraft).movedInto(band.span());
    const WindowFit fit(band, {background.weighted(samplesOf(loudest), Weighting::Levelled, task)},
                        criterion);
    const double longest = std::min(band.balancedSigma(), 256.0);
    const Shape shape = fit.bestOf(octavesOf(0, {longest / 8, longest}), task);
    return {.image = sketch(band, shape, maxColumns, task), .summary = "Fitting the window"};
}

/// The path depends on neither segments nor lattice, so dragging a boundary does not search again.
std::string pathKey(const ViewRequest& request, Criterion criterion) {
    const auto& [time, freq] = request.region;
    std::string key = (criterion.chirped ? "gabor chirped " : "gabor plain ") +
                      std::to_string(request.signal.identity());
    for (const double value : {time.low, time.high, freq.low, freq.high, criterion.norm}) {
        key += " " + exactText(value);
    }
    return key;
}

std::shared_ptr<const WindowPath> pathFor(const ViewRequest& request, const Band& band,
                                          const Background& background, const Options& options,
                                          const Task& task) {
    const Criterion criterion = options.criterion;
    const std::string key = pathKey(request, criterion);
    if (const auto kept = request.cache != nullptr ? request.cache->find(key) : nullptr) {
        return std::static_pointer_cast<const WindowPath>(kept);
    }
    if (options.bySegments && request.onDraft && band.span().size() >= leastSamplesForDraft) {
        request.onDraft(draft(band, background, criterion, request.maxColumns, task.slice(0, 0)));
    }
    const auto path =
        std::make_shared<const WindowPath>(findWindowPath(band, background, criterion, task));
    if (request.cache != nullptr) {
        request.cache->insert(key, path, path->size() * sizeof(Step));
    }
    return path;
}

std::vector<Segment> segmentsFor(const Options& options, const Band& band,
                                 const Segmenter& segmenter, const Task& task) {
    if (!options.boundariesS) {
        return segmenter.automatic(task);
    }
    // Times that differ in seconds can round to the same number of samples.
    std::vector<double> boundaries;
    for (const double seconds : *options.boundariesS) {
        const double time = seconds * band.sampleRate();
        if (time > (boundaries.empty() ? band.span().low : boundaries.back()) &&
            time < band.span().high) {
            boundaries.push_back(time);
        }
    }
    return segmenter.fit(boundaries, task);
}

/// The paper's analysis, with its picture only if that was asked for.
ViewResult bySegments(const ViewRequest& request, const Options& options, const Band& band,
                      const Task& task) {
    const Region& region = request.region;
    const Criterion criterion = options.criterion;
    const Background background(band, task);
    const auto path = pathFor(request, band, background, options, task.slice(0, 0.55));
    const Segmenter segmenter(band, background, *path, criterion);
    const auto segments = segmentsFor(options, band, segmenter, task.slice(0.55, 0.7));
    const WindowTrack track = trackThrough(segments);

    ViewResult result;
    describeSegments(band, segments, result);
    describeRidge(band, track, followRidge(band, background, track, task.slice(0.7, 0.75)), result);
    const Raster raster = Raster::suiting(band, track);
    if (options.lattice) {
        describeLattice(band, track, *options.lattice, background.loudestTime(), result,
                        task.slice(0.75, 0.85));
        result.image = latticePicture(band, track, *options.lattice, raster, request.maxColumns,
                                      task.slice(0.85, 1));
    } else if (options.bySegments) {
        result.image = smoothPicture(band, track, raster, request.maxColumns, task.slice(0.75, 1));
    }

    result.details["window_mode"] = std::string(segments.size() > 1 ? "local " : "single ") +
                                    (criterion.chirped ? "chirped" : "real");
    result.details["norm"] = criterion.norm;
    result.details["lattice"] = latticeName(options.lattice);
    result.details["picture"] = std::string(options.bySegments ? "segments" : "local");
    if (region.time.size() * region.freq.size() < leastArea) {
        result.warnings.emplace_back("This region is too small to fit a window to. Choose a longer "
                                     "span or a wider band.");
    } else if (std::ranges::none_of(segments, &Segment::hasSound)) {
        result.warnings.emplace_back("No sound stands out from the background here, so the window "
                                     "is an ordinary one.");
    }
    return result;
}

ViewResult gaborView(const ViewRequest& request, const Task& task) {
    const Options options = resolveOptions(request.settings, request.region.time);
    const Band band(request.signal, request.region, task);
    if (options.bySegments) {
        ViewResult result = bySegments(request, options, band, task);
        describeResolution(result);
        return result;
    }
    if (request.onDraft && band.span().size() >= leastSamplesForDraft) {
        const Shape plain = WindowBank::suiting(band, false).plain();
        request.onDraft({.image = sketch(band, plain, request.maxColumns, task.slice(0, 0)),
                         .summary = "Fitting the windows"});
    }
    std::shared_ptr<const WindowMap> map;
    ViewResult local;
    ViewResult result;
    // The contour, the curves and the SNR are those of the strongest call, as the segments follow
    // it. Much of that work is in order of time, so it runs beside the picture's.
    parallelFor(2, {task.stop, {}, task.threads}, [&](std::size_t part) {
        if (part == 1) {
            result = bySegments(request, options, band, {task.stop, {}, task.threads});
            return;
        }
        map = std::make_shared<const WindowMap>(
            chooseWindows(band, options.criterion.chirped, task.slice(0, 0.6)));
        local.image = localPicture(band, *map, request.maxColumns, task.slice(0.6, 0.9));
        if (request.onDraft) {
            describeLocal(band, map, local);
            request.onDraft(local);
        }
    });
    result.image = std::move(local.image);
    describeLocal(band, map, result);
    describeResolution(result);
    task.report(1);
    return result;
}

} // namespace

ViewMethod gaborMethod() {
    return {.key = "gabor",
            .title = "Optimal Gabor",
            .help =
                "Fits the window's length and tilt to each voice at each moment, so that whistles, "
                "sweeps and clicks are drawn as thin lines.",
            .settings = gaborSettings(),
            .compute = &gaborView,
            .variants = {{"Gabor by Segments",
                          "Optimal Gabor as Lachambre and others (2015) published it, with one "
                          "window for each segment of time.",
                          &gabor_setting::segments, "auto", &gabor::wantsSegments}},
            .hasCurves = true};
}

} // namespace chirpscope
