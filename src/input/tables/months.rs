//! The names of the months in the main European languages.

/// January to December in lower case, with a slash between the forms of one name. A word that fits two
/// languages belongs to the first.
const LANGUAGES: [&str; 15] = [
    "january february march april may june july august september october november december",
    "januar/jänner februar/feber märz/maerz/mrz april mai juni juli august september oktober november dezember",
    "janvier février/fevrier mars avril mai juin juillet août/aout septembre octobre novembre décembre/decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre/setiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "janeiro fevereiro março/marco abril maio junho julho agosto setembro outubro novembro dezembro",
    "januari februari maart/mrt april mei juni juli augustus september oktober november december",
    // Swedish, Danish and Norwegian.
    "januari februari mars/marts april maj juni juli augusti september oktober november desember",
    "styczeń/stycznia luty/lutego marzec/marca kwiecień/kwietnia maja czerwiec/czerwca lipiec/lipca sierpień/sierpnia \
     wrzesień/września październik/października listopada grudzień/grudnia",
    "leden/ledna února březen/března duben/dubna květen/května červen/června červenec/července srpen/srpna září \
     říjen/října listopadu prosinec/prosince",
    "tammikuuta helmikuuta maaliskuuta huhtikuuta toukokuuta kesäkuuta heinäkuuta elokuuta syyskuuta lokakuuta \
     marraskuuta joulukuuta",
    "január február március április május június július augusztus szeptember október november december",
    "ianuarie februarie martie aprilie mai iunie iulie august septembrie octombrie noiembrie decembrie",
    "январь/января февраль/февраля марта апрель/апреля май/мая июнь/июня июль/июля августа сентябрь/сентября \
     октябрь/октября ноябрь/ноября декабрь/декабря",
    "січень/січня лютий/лютого березень/березня квітень/квітня травень/травня червень/червня липень/липня \
     серпень/серпня вересень/вересня жовтень/жовтня листопада грудень/грудня",
];

/// Croatian uses the month names of related languages for different months: `lis` is October, but in Polish November.
const CROATIAN: &str = "siječanj/siječnja veljača/veljače ožujak/ožujka travanj/travnja svibanj/svibnja lipanj/lipnja \
    srpanj/srpnja kolovoza rujan/rujna listopada studeni/studenoga prosinac/prosinca";
/// The two ways to read a column's months: in any of `LANGUAGES`, or in Croatian.
pub(super) const READINGS: [&[&str]; 2] = [&LANGUAGES, &[CROATIAN]];

/// The month, from 1, whose name is `word` or starts with it. `word` needs at least three letters, and must fit only
/// one month of a language.
pub(super) fn month(word: &str, languages: &[&str]) -> Option<u32> {
    let word = word.to_lowercase();
    word.chars().nth(2)?;
    languages.iter().find_map(|language| {
        let only = |fits: &dyn Fn(&str) -> bool| {
            let mut months = (1..)
                .zip(language.split(' '))
                .filter(|(_, forms)| forms.split('/').any(fits));
            months
                .next()
                .filter(|_| months.next().is_none())
                .map(|(month, _)| month)
        };
        only(&|name| name.starts_with(&word)).or_else(|| only(&|name| name == word))
    })
}
