-- What an import tells its user.
SET TimeZone = 'UTC';
SET DateStyle = 'ISO';
SET IntervalStyle = 'postgres';
BEGIN;
INSERT INTO reheat_plan (plan_id, line_id, starts_at) VALUES (801, 'import', '2026-03-25 06:00');

SELECT reheat_import_billets(801, convert_to(
'Walzliste
No.;Slab ID;Customer;Thickness;Width;Length;Temp (°C);Arrival;Charged furnace;Charged at;;Order
1;007;Müller;230;1.250;9.500;650;25.03.2026 06:10;F1;25.03.2026 06:15;x;4711
2;008;Müller;230;1.250;9.500;640;25.03.2026;;;;4711
3;009;Müller;230;1.250;9.500;;;;;;4712
Total;;;;;28.500', 'WIN1252'));

SELECT reheat_import_billets(801, 'seq,id,thickness,width,length,charged furnace,charged at
1,007,230,1250,9500,F2,2026-03-25 06:15
2,010,230,1250,9500,,');

SELECT seq, billet_id, width_mm, arrives_at, charged_furnace_id
FROM reheat_billet WHERE plan_id = 801 ORDER BY seq;

SELECT reheat_import_billets(801, 'id,thickness,width,length,heat',
                             '{"missing": "delete", "columns": {"heat": null}}');

SELECT reheat_import_billets(801, 'id,thickness,width,length,weight,arrival,heating time
011,230,1250,9500,21.4,03/04/2026 06:10,90');
ROLLBACK;
