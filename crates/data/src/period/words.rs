//! The words in which periods are written. Lists are parted by spaces, and in lower case.

/// Any start of these that is three letters long and fits one month alone will do.
pub(super) const MONTHS: [&str; 12] = [
    "january janvier enero januar janeiro gennaio januari",
    "february février fevrier febrero februar fevereiro febbraio februari",
    "march mars marzo märz mrz março maart mrt maret",
    "april avril abril aprile",
    "may mai mayo maio maggio mei",
    "june juin junio juni junho giugno",
    "july juillet julio juli julho luglio",
    "august août aout agosto augustus agustus",
    "september septembre septiembre setembro settembre",
    "october octobre octubre oktober outubro ottobre",
    "november novembre noviembre novembro",
    "december décembre diciembre dezember dezembro dicembre desember",
];

pub(super) const SEASONS: [&str; 4] = [
    "spring printemps primavera frühling frühjahr",
    "summer été verano verão sommer",
    "autumn fall automne otoño outono herbst",
    "winter hiver invierno inverno",
];

/// Parts of a year, by how many a year has. The last words of some are DHIS2's.
pub(super) const PARTS: [(u32, &str); 7] = [
    (2, "h s half sem semester semestre halbjahr hj aprils novs"),
    (3, "cuatrimestre quadrimestre"),
    (4, "q t qtr qrt quarter trim trimestre trimester quartal kwartaal novq"),
    (6, "b bimestre"),
    (12, "m month mois mes monat"),
    (27, "biw"),
    (53, "w wk week kw semaine semana wedw thuw satw sunw"),
];

pub(super) const ROMAN: [&str; 12] =
    ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"];

pub(super) const ORDINALS: [&str; 4] = [
    "first premier primer primero primeiro",
    "second deuxième segundo",
    "third troisième tercer tercero terceiro",
    "fourth quatrième cuarto quarto",
];

/// Words whose numbers only ever rise.
pub(super) const ROUNDS: &str = "round r wave survey visit phase period ronda vague runde cycle";
pub(super) const FISCAL: &str = "fy fiscal financial";
/// Words that add nothing to a date.
pub(super) const FILLER: &str =
    "st nd rd th er e of de del to a à year cy mon tue wed thu fri sat sun";

/// The stages of a study, in order.
pub(super) const STAGES: [&str; 4] = [
    "baseline pre pretest before start pilot initial",
    "midline mid midterm middle during interim",
    "followup",
    "endline post posttest after end final",
];

/// Notes that may follow a year without brackets.
pub(super) const MARKS: &str =
    "provisional preliminary prelim prov est estimate estimated revised rev final";
/// Words in a note which say that the year is not whole.
pub(super) const INCOMPLETE: &str = "partial part partly incomplete ytd date far half months \
                                     weeks days quarter quarters q h until through till parcial \
                                     partiel";

pub(super) const UNKNOWN: &str = "unknown unk notknown notstated notreported notspecified \
                                  unspecified missing undated yearunknown unknownyear inconnu \
                                  inconnue desconocido ignorado unbekannt onbekend 不明 不詳";
/// What stands before or after the year that ends a pooled row, or the year that follows it.
pub(super) const UP_TO: [&str; 9] =
    ["≤", "<=", "=<", "up to", "upto", "until", "through", "to", "hasta"];
pub(super) const BEFORE: [&str; 8] =
    ["<", "before", "pre", "prior to", "earlier than", "avant", "antes de", "vor"];
pub(super) const AND_EARLIER: [&str; 6] =
    ["and earlier", "or earlier", "and before", "or before", "& earlier", "以前"];

/// The year before each era's first: Japan's last three, and the Republic of China's.
pub(super) const ERAS: [(&str, u32); 5] =
    [("令和", 2018), ("平成", 1988), ("昭和", 1925), ("民國", ROC), ("民国", ROC)];
pub(super) const ROC: u32 = 1911;

/// Scripts that put no spaces between words, in the order in which to replace them.
#[rustfmt::skip]
pub(super) const UNSPACED: [(&str, &str); 52] = [
    ("上半年", " h 1 "), ("下半年", " h 2 "), ("上半期", " h 1 "), ("下半期", " h 2 "),
    ("四半期", " q "), ("年度", " fy "), ("春季", "春"), ("夏季", "夏"), ("秋季", "秋"), ("冬季", "冬"),
    ("春", " spring "), ("夏", " summer "), ("秋", " autumn "), ("冬", " winter "),
    ("季度", " q "), ("季", " q "), ("第", " "), ("元", "1"), ("一", " 1 "), ("二", " 2 "), ("三", " 3 "),
    ("四", " 4 "),
    ("年", " "), ("月", " m "), ("週", " w "), ("日", " "),
    ("พ.ศ.", " "), ("ปี", " "),
    ("มกราคม", " jan "), ("กุมภาพันธ์", " feb "), ("มีนาคม", " mar "), ("เมษายน", " apr "),
    ("พฤษภาคม", " may "), ("มิถุนายน", " jun "),
    ("กรกฎาคม", " jul "), ("สิงหาคม", " aug "), ("กันยายน", " sep "), ("ตุลาคม", " oct "),
    ("พฤศจิกายน", " nov "), ("ธันวาคม", " dec "),
    ("ม.ค.", " jan "), ("ก.พ.", " feb "), ("มี.ค.", " mar "), ("เม.ย.", " apr "), ("พ.ค.", " may "),
    ("มิ.ย.", " jun "), ("ก.ค.", " jul "), ("ส.ค.", " aug "), ("ก.ย.", " sep "), ("ต.ค.", " oct "),
    ("พ.ย.", " nov "), ("ธ.ค.", " dec "),
];

pub(super) fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// Which of the `lists` has the word, counted from 1.
pub(super) fn position(lists: &[&str], word: &str) -> Option<u32> {
    (1..).zip(lists).find(|(_, list)| has(list, word)).map(|(number, _)| number)
}

pub(super) fn month(word: &str) -> Option<u32> {
    let fits = |names: &str| word.len() >= 3 && names.split(' ').any(|name| name.starts_with(word));
    let mut matching = (1..).zip(MONTHS).filter(|(_, names)| fits(names));
    matching.next().filter(|_| matching.next().is_none()).map(|(number, _)| number)
}
