#include "core/views/registry.h"

#include "core/base/error.h"
#include "core/views/gabor/gabor_view.h"
#include "core/views/reassigned/reassigned_view.h"
#include "core/views/standard/standard_view.h"
#include "core/views/superres/superres_view.h"

namespace chirpscope {

const std::vector<ViewMethod>& viewMethods() {
    static const std::vector<ViewMethod> methods{
        standardMethod(),
        superresMethod(),
        gaborMethod(),
        reassignedMethod(),
    };
    return methods;
}

const ViewMethod& viewMethod(std::string_view key) {
    const auto found = std::ranges::find(viewMethods(), key, &ViewMethod::key);
    if (found == viewMethods().end()) {
        throw SettingError("There is no spectrogram method \"" + std::string(key) + "\".");
    }
    return *found;
}

} // namespace chirpscope
