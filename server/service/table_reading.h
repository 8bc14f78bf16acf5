#pragma once

namespace ldpm {

namespace v1 {
class MeasuredTable;
class ReadTableRequest;
}  // namespace v1

// Slow. It touches nothing of the server's, so any caller who has signed in may use it. Throws ServiceError.
v1::MeasuredTable read_table(const v1::ReadTableRequest& request);

}  // namespace ldpm
