#pragma once

#include "ui/frame/plot/tile_feed.h"
#include "ui/model/workspace.h"

#include <QScrollArea>

namespace chirpscope::ui {

/// The settings of every view method. None of them changes a measurement.
class SettingsPanel : public QScrollArea {
    Q_OBJECT

public:
    /// `mainFeed` tells what Auto has chosen.
    SettingsPanel(Workspace& workspace, const TileFeed& mainFeed);
};

} // namespace chirpscope::ui
