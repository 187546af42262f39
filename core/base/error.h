#pragma once

#include <exception>
#include <stdexcept>

namespace chirpscope {

/// A failure that the user can act on. `what()` is UTF-8, is shown as it is, and names the file
/// when there is one.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A setting that is out of range or contradicts another. The command line exits with 2.
class SettingError : public Error {
public:
    using Error::Error;
};

/// Unwinds work that was asked to stop. It is not a failure and is never shown as one.
class Cancelled : public std::exception {
public:
    const char* what() const noexcept override { return "cancelled"; }
};

} // namespace chirpscope
