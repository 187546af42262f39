#pragma once

#include "core/base/byte_cache.h"
#include "core/base/setting.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"
#include "core/views/resolution.h"
#include "core/views/tf_image.h"

#include <variant>

namespace chirpscope {

/// A quantity over time. NaN marks a gap.
struct Series {
    /// The name in files, with its unit: "sigma_s".
    std::string key{};
    std::string title{};
    std::string unit{};
    std::vector<double> times{};
    std::vector<double> values{};
};

/// The window g(t) = exp(-t^2 / (2 sigma^2) + i pi rate t^2) in use at one place.
struct WindowShape {
    double timeS = 0;
    double sigmaS = 0;
    double rateHzPerS = 0;
    /// The least gap at which two equal tones that follow the window are told apart.
    double resolutionHz = 0;
};

/// Named numbers, one row of a list.
using Record = std::map<std::string, double>;
using Detail = std::variant<double, std::string, std::vector<Record>>;

/// A picture and what a method has to say about it. Only the image is required.
struct ViewResult {
    TfImage image{};
    /// A few words for the pane's heading: "8 and 64 ms".
    std::string summary{};
    /// Plain sentences on why this picture may mislead.
    std::vector<std::string> warnings{};
    /// The settings used, automatic ones resolved, and any findings. Saved beside an `.npy`.
    std::map<std::string, Detail> details{};
    /// What the method resolves, before the image's grid is counted.
    std::optional<Resolution> resolution{};

    /// Frequencies in Hz, drawn over the picture.
    std::vector<Series> contours{};
    /// Plotted in a strip under the picture.
    std::vector<Series> strips{};
    /// If set, the window in use at a place, which the pane draws as an ellipse at the cursor.
    std::function<WindowShape(double timeS, double hertz)> windowAt{};
    /// Times at which the method split the region. If `boundarySetting` is given the user can
    /// edit them, and they come back in that setting as a list of seconds with commas.
    std::vector<double> boundaries{};
    const Setting* boundarySetting = nullptr;
};

/// Partial results that a method may keep between requests. A key must name the method, the
/// signal's identity and all else that the value depends on.
using ViewCache = ByteCache<std::string, void>;

struct ViewRequest {
    const Signal& signal;
    /// Lies within the signal's bounds, and is not empty.
    Region region{};
    Settings settings{};
    /// Frames are pooled by maximum down to this many columns; 0 keeps them all.
    std::size_t maxColumns = 0;
    /// Null when nothing will be asked again.
    ViewCache* cache = nullptr;
    /// If set, takes unfinished pictures of this method, a few times a second at most, from any
    /// thread but one at a time.
    std::function<void(ViewResult)> onDraft{};
    /// The result is to be saved as an array, whose standard frames are those that are measured.
    bool forNumbers = false;
};

/// The choice of a setting that turns a method's picture into a check of itself.
struct ViewCheck {
    const Setting* setting = nullptr;
    std::string choice{};
    std::string help{};
};

/// A published form of a method, which one choice of a setting gives. The window lists it by name.
struct ViewVariant {
    std::string title{};
    std::string help{};
    const Setting* setting = nullptr;
    std::string choice{};
    /// The settings may also lead to it in other ways than by that choice.
    bool (*isInUse)(const Settings&) = nullptr;
};

/// One way to picture a region. The panes and the command line know methods only through this.
struct ViewMethod {
    /// The value of `--method`.
    std::string key{};
    std::string title{};
    /// One sentence for a biologist.
    std::string help{};
    SettingList settings{};
    /// Throws SettingError for impossible settings, Error for a region that it cannot picture,
    /// and Cancelled. The result does not depend on the number of threads.
    ViewResult (*compute)(const ViewRequest&, const Task&) = nullptr;
    /// If it has a setting, the view's menu gets a switch for it.
    ViewCheck check{};
    std::vector<ViewVariant> variants{};
    /// Whether its results have `strips`.
    bool hasCurves = false;
};

} // namespace chirpscope
