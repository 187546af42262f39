#pragma once

#include "core/render/figure.h"
#include "core/views/view_method.h"

namespace chirpscope::ui {

class MainWindow;

/// What the user chooses for a figure.
struct FigureOptions {
    /// Indices of panes. None stands for the main spectrogram.
    std::vector<std::size_t> panes{};
    bool stacked = false;
    PrintSize paper{};
    std::string colourMap{};
    bool axes = true;
    bool titles = true;
    bool boxes = true;
    bool labels = true;
    bool tracks = true;
};

/// A figure as the window would show it, in a form that a worker can finish.
class FigurePlan {
public:
    FigurePlan(MainWindow& window, const FigureOptions& options);

    using Pictures = std::vector<std::shared_ptr<const ViewResult>>;

    /// Empty unless the figure cannot be made as asked.
    QString problem() const;
    /// Finished panes give theirs at once, unless that would be too coarse.
    Pictures pictures(const Task& task) const;
    /// Fits into `room`, in pixels.
    QImage preview(const Pictures& pictures, QSize room, const Task& task) const;
    void save(const QString& path, const Task& task) const;

private:
    using Source = std::function<std::shared_ptr<const ViewResult>(const Task&)>;

    void addMainSpectrogram(MainWindow& window);
    void addPane(MainWindow& window, std::size_t index, std::size_t columns);
    FigureContent contentOf(const Pictures& pictures) const;

    FigureOptions options_;
    FigureStyle style_;
    /// All but the panels.
    FigureContent marks_;
    std::vector<Source> sources_;
    QStringList names_;
};

} // namespace chirpscope::ui
