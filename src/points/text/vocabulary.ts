// What headers call the axes, in lower case and without accents.

export interface Words {
  readonly x: RegExp;
  readonly y: RegExp;
}

function anyOf(words: string): RegExp {
  return new RegExp(`^(${withoutAccents(words).trim().split(/\s+/).join('|')})$`, 'u');
}

export function withoutAccents(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '');
}

export const LETTERS: Words = { x: /^x$/, y: /^y$/ };

export const PROJECTED: Words = {
  x: anyOf(`eastings? east rechtswert rechts ostwert utme oost oosting øst østing öst östlig ostkoordinate itä itäkoordinaatti
    leste abscisse wschód восток восточная 东坐标 東座標 동향`),
  y: anyOf(`northings? north hochwert hoch nordwert utmn noord noording nordlig nordkoordinate pohjoinen pohjoiskoordinaatti
    ordonnée północ север северная 北坐标 北座標 북향`),
};

export const GEOGRAPHIC: Words = {
  x: anyOf(`(gps|geo|dec|decimal|wgs)?(lon|long|lng|longitude?)(dd|deg|wgs)? lons longitudes longitudine? lambda λ
    lae?nge lae?ngengrad lengte lengtegraad lengdegrad længdegrad lengdargráða pituusaste pikkuskraad długość dlugosc
    délka dĺžka dužina dolžina hosszúság ilguma garums boylam bujur kinh(đ|d)o kinh долгота довгота дължина μήκος
    (خط)?(ال)?طول אורך देशांतर ลองจิจูด 经度 經度 経度 东经 東經 東経 경도`),
  y: anyOf(`(gps|geo|dec|decimal|wgs)?(lat|latt?itude?)(dd|deg|wgs)? lats latitudes latitudine? phi φ
    breite breitengrad breedte breedtegraad breddegrad breiddargráða leveysaste laiuskraad szerokość
    šířka šírka širina szélesség platuma platums enlem lintang vi(đ|d)o широта ширина πλάτος
    (خط)?(ال)?عرض רוחב अक्षांश ละติจูด 纬度 緯度 北纬 北緯 위도`),
};

/** These mean an axis only as a whole name, or beside a word for a coordinate. */
export const SHORT: Words = { x: anyOf('e ost este est'), y: anyOf('n nord norte') };

/** The surest first. */
export const HEIGHTS: readonly RegExp[] = [
  /^z$/,
  anyOf('elevation elev ele elevación elevação elevazione'),
  anyOf(`height altitude? altitudine alt hoe?he hoogte hauteur altura cota quota høyde højde höjd korkeus wysokość výška
    magasság yükseklik высота висота отметка υψόμετρο 高程 高度 海拔 標高 고도 표고`),
  anyOf(
    `depth h rl level tiefe diepte profondeur profundidade? profondità dybde djup syvyys głębokość глубина 水深 深度 수심`,
  ),
];

/** Words that add nothing to the name of an axis. */
export const FILLER =
  anyOf(`point pos position coords? coordinates? koordinat[ea]? coordenada coordonnée utm value decimal
  m ft feet met(er|re)s? deg degrees? dd 坐标 座標`);

/** Beside one of these, "x" or "latitude" is something else than where the point is. */
export const NOT_A_POSITION =
  anyOf(`err errors? sigma sig std stddev stdev sd dev rms rmse var variance acc accuracy precision
  uncertainty residual res delta diff d offset shift scale normals? norm vel velocity speed accel gyro mag rot dir
  direction angle ref hemisphere hem index idx id size min max rate`);

/** What x, y or z must not be taken from by its place alone. */
export const POLAR = anyOf('range distance dist radius rho azimuth az bearing zenith theta angle hz');
export const SERIAL = anyOf('id fid oid objectid pointid index idx no nr num number pt pnt unnamed');
