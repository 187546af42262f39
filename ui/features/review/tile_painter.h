#pragma once

#include "ui/features/review/thumbnails.h"

#include <QPixmap>

class QPainter;

namespace chirpscope::ui {

/// What one cell of a grid of events shows.
struct Tile {
    EventRef ref;
    /// The first line under the picture.
    QString name{};
    /// In the picture's upper right corner: the score, or the verdict.
    QString mark{};
    /// Whether it still waits for the user.
    bool isOpen = false;
    bool isSelected = false;
    bool isCurrent = false;
    /// Someone else's box around the same sound.
    const Event* other = nullptr;
    bool isOnlyTheirs = false;
};

/// The event under its label, with its score and its status.
Tile tileOf(const EventRef& ref);

/// Paints tiles in the colours and the font of `view`.
class TilePainter {
public:
    static constexpr int captionLines = 2;

    TilePainter(const Workspace& workspace, Thumbnails& thumbnails, const QWidget& view)
        : workspace_(workspace), thumbnails_(thumbnails), view_(view) {}

    void paint(QPainter& painter, const Tile& tile, const QRect& place) const;
    /// Has the picture made, so that it is there when the tile comes into sight.
    void prepare(const Tile& tile, const QRect& place) const;
    /// The site and the clock time, as far as they are known and fit into `width`.
    QString originText(const EventRef& ref, const QFontMetrics& metrics, int width) const;

private:
    /// All that a tile's look depends on, apart from its size and the colours of the window.
    struct Content {
        const Tile& tile;
        /// Null until it has been made.
        const Thumbnails::Picture* picture = nullptr;
        QString origin{};
    };

    QRect pictureIn(const QRect& place) const;
    QString keyOf(const Content& content, QSize size) const;
    void paintAfresh(QPainter& painter, const Content& content, const QRect& place) const;
    void paintPicture(QPainter& painter, const Content& content, const QRect& area) const;
    void paintCorner(QPainter& painter, const QRect& area, Qt::Alignment corner,
                     const QString& text, const QColor& colour) const;

    const Workspace& workspace_;
    Thumbnails& thumbnails_;
    const QWidget& view_;
    /// Setting a tile's text takes longer than all else in a verdict, and most tiles only move. The
    /// cost of each is its pixels.
    mutable QCache<QString, QPixmap> painted_{6'000'000};
};

} // namespace chirpscope::ui
