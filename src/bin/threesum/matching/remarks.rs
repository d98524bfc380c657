//! The library's doubts about a matching, with the flags that settle them.

use super::report::Report;
use crate::load::Loaded;
use threesum::matching::Remark;

fn first_group(Loaded { input, name }: &Loaded) -> String {
    let mut groups = (0..input.list.len()).filter_map(|position| input.origins.group(position));
    format!(
        "`{}` in {name}",
        groups
            .find(|group| !group.trim().is_empty())
            .unwrap_or_default()
    )
}

pub fn worded(report: &Report) -> impl Iterator<Item = String> {
    report.matching.remarks.iter().filter_map(|remark| {
        Some(match remark {
            Remark::LuckyMatches(lucky) => format!(
                "warning: {lucky} of the {} matches could well be luck, since so many sums lie near; --likely leaves those out",
                report.matching.matches.len()
            ),
            Remark::TooMuchLuck => "note: most rows are left over because luck would too often make their sums; \
                --group-by, --date and --reference make that rarer, and without --likely any sum counts"
                .to_owned(),
            Remark::OtherSign if report.args.opposite => "note: the targets seem to have the values' sign; try it without --opposite".to_owned(),
            Remark::OtherSign => "note: the targets seem to have the other sign; try --opposite".to_owned(),
            Remark::NoSharedGroup => format!(
                "warning: the two lists share no group; the first are {} and {}",
                first_group(report.values),
                first_group(report.targets?)
            ),
            _ => return None,
        })
    })
}
