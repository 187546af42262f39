#pragma once

#include <QByteArray>

#include <vector>

namespace chirpscope {

/// The text of a project, cut so that its recordings can be parsed one at a time: Qt takes ten
/// times the size of a text to hold all of it. Nothing is checked here.
struct ProjectOutline {
    explicit ProjectOutline(const QByteArray& bytes);

    /// With each recording an empty object that spans as many lines.
    QByteArray text;
    /// Within the bytes that were given.
    std::vector<QByteArrayView> recordings;
};

} // namespace chirpscope
