#include "core/tables/zip_archive.h"

#include "core/tables/table_limits.h"

#include <unzip.h>

namespace chirpscope {
namespace {

constexpr const char* damagedArchive = "this spreadsheet or archive is damaged or cut short.";

zlib_filefunc64_def functionsFor(QBuffer& buffer) {
    zlib_filefunc64_def functions{};
    functions.opaque = &buffer;
    functions.zopen64_file = [](void* self, const void*, int) { return self; };
    functions.zread_file = [](void* self, void*, void* data, uLong size) {
        const qint64 given =
            static_cast<QBuffer*>(self)->read(static_cast<char*>(data), static_cast<qint64>(size));
        return static_cast<uLong>(std::max<qint64>(given, 0));
    };
    functions.ztell64_file = [](void* self, void*) {
        return static_cast<ZPOS64_T>(static_cast<QBuffer*>(self)->pos());
    };
    functions.zseek64_file = [](void* self, void*, ZPOS64_T offset, int origin) {
        auto& bytes = *static_cast<QBuffer*>(self);
        const qint64 base = origin == ZLIB_FILEFUNC_SEEK_SET   ? 0
                            : origin == ZLIB_FILEFUNC_SEEK_CUR ? bytes.pos()
                                                               : bytes.size();
        const bool inside = offset <= static_cast<ZPOS64_T>(bytes.size() - base);
        return inside && bytes.seek(base + static_cast<qint64>(offset)) ? 0L : -1L;
    };
    functions.zclose_file = [](void*, void*) { return 0; };
    functions.zerror_file = [](void*, void*) { return 0; };
    return functions;
}

/// A whole archive ends with a record of 22 bytes and a comment of up to 65,535. Without that
/// record, minizip-ng gives whichever parts it can still find, and says nothing of the others.
bool hasEndRecord(const QByteArray& bytes) {
    constexpr qsizetype longestRecord = 22 + 65535;
    return bytes.right(longestRecord).contains("PK\5\6");
}

} // namespace

ZipArchive::ZipArchive(const QByteArray& bytes) {
    buffer_.setData(bytes);
    buffer_.open(QIODevice::ReadOnly);
    zlib_filefunc64_def functions = functionsFor(buffer_);
    zip_ = hasEndRecord(bytes) ? unzOpen2_64("", &functions) : nullptr;
    if (zip_ == nullptr) {
        throw Error(damagedArchive);
    }
}

ZipArchive::~ZipArchive() {
    unzClose(zip_);
}

bool ZipArchive::open(const QString& name, bool isForeign) {
    constexpr int anyCase = 2;
    if (unzLocateFile(zip_, name.toUtf8().constData(), anyCase) != UNZ_OK) {
        return false;
    }
    unz_file_info64 info{};
    if (unzGetCurrentFileInfo64(zip_, &info, nullptr, 0, nullptr, 0, nullptr, 0) != UNZ_OK ||
        unzOpenCurrentFile(zip_) != UNZ_OK) {
        throw Error(damagedArchive);
    }
    // No more than the stated size is ever unpacked.
    if (isForeign && info.uncompressed_size > maxUnpackedBytes) {
        throw Error("a sheet may unpack to at most " + std::to_string(maxUnpackedBytes >> 20) +
                    " MB.");
    }
    partBytes_ = static_cast<qint64>(info.uncompressed_size);
    bytesRead_ = 0;
    return true;
}

qint64 ZipArchive::read(char* data, qint64 size) {
    const int given =
        unzReadCurrentFile(zip_, data, static_cast<unsigned>(std::min<qint64>(size, 1 << 15)));
    bytesRead_ += std::max(given, 0);
    return std::max(given, -1);
}

double ZipArchive::progress() const {
    return static_cast<double>(bytesRead_) / static_cast<double>(std::max<qint64>(partBytes_, 1));
}

void ZipArchive::verify() {
    if (unzCloseCurrentFile(zip_) == UNZ_CRCERROR) {
        throw Error(damagedArchive);
    }
}

} // namespace chirpscope
