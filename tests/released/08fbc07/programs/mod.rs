//! Programs written against release 08fbc07. They must compile and run as they stand.

mod own_evidence;
mod own_growth_prior;
mod own_service;
mod own_solver;
mod paths;
