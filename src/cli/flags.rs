//! Groups of flags that several commands share, and their way into the library's options.

use motive::{Error, MatchOptions, NullModel, Scope, SearchOptions, Strategy};
use std::time::Duration;

#[derive(Clone, Copy, clap::ValueEnum)]
enum NullName {
    /// How many triples each node and each relation has; the paper's model
    Degrees,
    /// How many triples each node has in each relation; a row that a shuffle of the graph mostly explains is left out
    Relations,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Matching")]
pub struct MatchFlags {
    /// What the null model knows, and so what is no discovery
    #[arg(long, value_name = "MODEL", default_value = "degrees", help_heading = None)]
    null: NullName,
    /// The repeatable budget for one pattern [default: 25 for each triple, at least 5000000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    match_steps: Option<u64>,
    /// The clock that guards that budget [default: 5s for each million triples]
    #[arg(long, value_name = "TIME", value_parser = duration)]
    match_timeout: Option<Duration>,
}

impl MatchFlags {
    pub fn options(&self) -> MatchOptions {
        let mut options = MatchOptions::default();
        options.null = match self.null {
            NullName::Degrees => NullModel::Degrees,
            NullName::Relations => NullModel::Relations,
        };
        options.steps = self.match_steps;
        options.timeout = self.match_timeout;
        options
    }
}

#[derive(clap::Args)]
pub struct ScopeFlags {
    /// The deadline for everything after loading, such as 90s or 5m; the search goes on even without improvement
    #[arg(long, value_parser = duration)]
    time: Option<Duration>,
    /// The largest pattern [default: 64, which is the limit; for the paper's strategy 12]
    #[arg(long, value_name = "N")]
    max_triples: Option<usize>,
    /// The smallest pattern
    #[arg(long, value_name = "N", default_value_t = Scope::default().min_triples)]
    min_triples: usize,
    /// Use no relation variables
    #[arg(long)]
    fixed_predicates: bool,
    /// Decides every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    matching: MatchFlags,
}

impl ScopeFlags {
    pub fn scope(&self) -> Scope {
        let mut scope = Scope::default();
        scope.time = self.time;
        scope.max_triples = self.max_triples.unwrap_or(scope.max_triples);
        scope.min_triples = self.min_triples;
        scope.fixed_predicates = self.fixed_predicates;
        scope.seed = self.seed;
        scope.matching = self.matching.options();
        scope
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum StrategyName {
    Guided,
    Paper,
}

#[derive(clap::Args)]
pub struct AnnealFlags {
    /// Annealing chains [default: 64; for the paper's strategy 32]
    #[arg(long, value_name = "N")]
    searches: Option<usize>,
    /// Iterations of each chain; 0 only ranks what is given [default: scaled to the graph; for the paper's strategy 3125]
    #[arg(long, value_name = "N")]
    iterations: Option<u64>,
    /// The chance of taking a worse move
    #[arg(long, value_name = "P", default_value_t = SearchOptions::default().alpha)]
    alpha: f64,
    #[command(flatten)]
    scope: ScopeFlags,
}

impl AnnealFlags {
    pub fn options(&self, strategy: StrategyName, top: usize) -> Result<SearchOptions, Error> {
        let mut options = SearchOptions::default();
        options.strategy = match strategy {
            StrategyName::Guided => Strategy::Guided,
            StrategyName::Paper => Strategy::Paper,
        };
        options.top = top;
        options.searches = self.searches;
        options.iterations = self.iterations;
        options.alpha = self.alpha;
        options.scope = self.scope.scope();
        if options.strategy == Strategy::Paper {
            options.scope.max_triples = self.scope.max_triples.unwrap_or(12);
        }
        options.check().map(|()| options)
    }
}

/// Seconds, or numbers with units: `90`, `500ms`, `1m30s`, `1.5h`.
pub fn duration(text: &str) -> Result<Duration, &'static str> {
    const HELP: &str = "give a time such as 500ms, 90s, 5m or 1h30m";
    let (mut seconds, mut rest) = (0.0, text.trim());
    loop {
        let (number, after) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        let (unit, after) = after.split_at(after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len()));
        let scale = match unit {
            "ms" => 0.001,
            "" | "s" | "sec" => 1.0,
            "m" | "min" => 60.0,
            "h" => 3600.0,
            _ => return Err(HELP),
        };
        seconds += number.trim().parse::<f64>().ok().filter(|number| *number >= 0.0).ok_or(HELP)? * scale;
        rest = after;
        if rest.is_empty() {
            return Duration::try_from_secs_f64(seconds).map_err(|_| HELP);
        }
    }
}
