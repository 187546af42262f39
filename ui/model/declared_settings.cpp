#include "ui/model/declared_settings.h"

#include <QVariant>

namespace chirpscope::ui {

void declareSettings(Observed<Settings>& values, const SettingList& declared) {
    SettingList all = declaredSettings(values);
    std::ranges::copy_if(declared, std::back_inserter(all), [known = all](const Setting* setting) {
        return std::ranges::find(known, setting) == known.end();
    });
    values.setProperty("declared", QVariant::fromValue(all));
}

SettingList declaredSettings(const Observed<Settings>& values) {
    return values.property("declared").value<SettingList>();
}

} // namespace chirpscope::ui
