#pragma once

#include "ui/model/workspace.h"

#include <QTimer>

namespace chirpscope::ui {

/// One view method's picture of the focus, kept up to date in the background.
class PaneModel : public QObject {
    Q_OBJECT

public:
    struct Picture {
        ViewResult result;
        /// The focus that it was computed for.
        Region region;
    };
    enum class State { Working, Done, Cancelled, Failed };
    /// A picture's frames are pooled down to this many.
    static constexpr std::size_t columns = 2048;

    PaneModel(Workspace& workspace, const std::string& methodKey);

    /// The view methods, and then the spectrogram that is measured.
    static const std::vector<ViewMethod>& methods();

    const ViewMethod& method() const { return *method_; }
    /// It then pictures the selected event's box, or the focus if there is none.
    bool showsMeasuredCells() const;
    /// The published form of the method that its settings now give, or null.
    const ViewVariant* variant() const;
    /// Whether the settings turn the picture into the method's check of itself.
    bool isChecking() const;
    /// `key` is that of one of methods().
    void setMethod(const std::string& key);
    /// A hidden pane computes nothing.
    void setActive(bool active);
    void recompute();

    State state() const { return state_; }
    double progress() const { return job_.progress(); }
    const QString& failure() const { return failure_; }
    /// While working, this is null, a draft, or a picture of a place from which the focus has
    /// only slid. It is always of this method and these settings.
    const std::shared_ptr<const Picture>& picture() const { return picture_; }

signals:
    void changed();

private:
    using Shared = std::shared_ptr<const Picture>;

    void followFocus();
    void followBox();
    void start();
    void pictureInPassing();
    void prepareNext();
    void enter(State state);

    Workspace& workspace_;
    const ViewMethod* method_ = nullptr;
    QMetaObject::Connection settingsWatch_;
    bool active_ = false;
    State state_ = State::Working;
    QString failure_;
    std::shared_ptr<const Picture> picture_;
    Region focus_;
    /// That of the selected event, while showsMeasuredCells().
    std::optional<Region> box_;
    /// Runs while the focus keeps sliding.
    QTimer dragging_;
    /// Starts once the focus rests.
    Job job_;
    /// Meanwhile, pictures of the places that a drag goes through, each left to finish.
    Job passingJob_;
    Lookahead<Shared> next_;
};

} // namespace chirpscope::ui
