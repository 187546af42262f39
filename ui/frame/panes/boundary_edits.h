#pragma once

#include "ui/model/workspace.h"

namespace chirpscope::ui {

/// Puts segment boundaries that were set with the mouse into a method's setting, as undo steps.
/// They are for one call, so the setting becomes automatic again when the focus leaves it.
class BoundaryEdits : public QObject {
    Q_OBJECT

public:
    explicit BoundaryEdits(Workspace& workspace);

    /// For the present focus.
    void set(const std::string& methodKey, const Setting& setting, const std::string& text);

private:
    struct Edit {
        std::string methodKey;
        const Setting* setting;
        std::string text;
        Region focus;
    };
    class Command;

    void apply(const Edit& edit);
    void forget();

    Workspace& workspace_;
    std::optional<Edit> applied_;
};

} // namespace chirpscope::ui
