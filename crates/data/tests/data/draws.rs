//! Draws as samplers export them.

use crate::source;
use undercount_data::{DrawSet, ReadOptions, read_draws};

fn read(text: &str) -> DrawSet {
    read_draws(&[source(text)], &ReadOptions::default()).expect(text)
}

#[test]
fn each_layout_gives_the_same_chains() {
    let wanted = vec![("a".to_owned(), vec![vec![0.1, 0.2], vec![0.3, 0.4]])];
    for text in [
        "chain__,iter__,draw__,lp__,a\n1.0,1.0,1.0,-3,0.1\n1.0,2.0,2.0,-3,0.2\n\
         2.0,1.0,3.0,-3,0.3\n2.0,2.0,4.0,-3,0.4\n",
        "chain,draw,warmup,a\n0,0,True,9\n0,1,False,0.1\n0,2,False,0.2\n1,0,True,9\n\
         1,1,False,0.3\n1,2,False,0.4\n",
        "iterations,chains,parameters,value\n2,chain:10,a,0.4\n1,chain:10,a,0.3\n\
         1,chain:2,a,0.1\n2,chain:2,a,0.2\n",
        "\"\",chain:1.a,chain:2.a\n1,0.1,0.3\n2,0.2,0.4\n",
        "X,iteration,chain,a,lp,n_steps\n1,1,1,0.1,-3,7\n2,2,1,0.2,-3,7\n3,1,2,0.3,-3,7\n4,2,2,0.4,-3,7\n",
        "chain__,stepsize__,a\n1,2.0,9\n1,0.7,0.1\n1,0.7,0.2\n2,1.0,9\n2,0.6,0.3\n2,0.6,0.4\n",
    ] {
        assert_eq!(read(text).variables, wanted, "{text}");
    }
}

#[test]
fn in_a_cmdstan_file_any_name_is_a_variable() {
    let set = read("# method = sample\nlp__,divergent__,draw,chain\n-1,1,3,2\n-1,0,1,2\n");
    assert_eq!(
        set.variables,
        [("draw".to_owned(), vec![vec![3.0, 1.0]]), ("chain".to_owned(), vec![vec![2.0, 2.0]])]
    );
    assert_eq!((set.notices[0].code, set.is_not_mcmc), ("divergent", false));
}

#[test]
fn approximations_are_told_from_mcmc() {
    for text in ["# method = optimize\nlp__,a\n-1,2\n", "lp__,log_p__,log_g__,a\n0,0,0,1\n"] {
        assert!(read(text).is_not_mcmc, "{text}");
    }
}
