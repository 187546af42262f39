#pragma once

#include "ui/model/workspace.h"

#include <QCache>
#include <QTimer>

namespace chirpscope::ui {

/// Small spectrograms of events, made on a worker as they are asked for. They do not depend on
/// which recording is shown.
class Thumbnails : public QObject {
    Q_OBJECT

public:
    explicit Thumbnails(Workspace& workspace);

    /// The viewport says what it shows, in its recording's own times; the image is null if there is
    /// nothing to show.
    struct Picture {
        Viewport viewport;
        QImage image;
    };
    /// The event with a margin, `size` device pixels large. Null until arrived() has been emitted.
    const Picture* of(const EventRef& ref, QSize size);

signals:
    void arrived();

private:
    struct Order {
        QString key;
        std::size_t recording = 0;
        Event event;
        QSize size;
    };

    void forget();
    void start();

    Workspace& workspace_;
    /// The cost of each is its bytes.
    QCache<QString, Picture> cache_{48 << 20};
    std::vector<Order> wanted_;
    QTimer startSoon_;
    Job job_;
};

} // namespace chirpscope::ui
