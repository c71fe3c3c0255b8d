//! Programs written against version 0.1.0. They must compile and run as they stand.

mod own_binary;
mod own_capture;
mod own_command;
mod own_kernel;
mod own_mixing;
mod own_size_prior;
mod own_system;
mod paths;
