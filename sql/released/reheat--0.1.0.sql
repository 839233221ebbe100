\echo Use "CREATE EXTENSION reheat" to load this file. \quit
-- The plant: lines and their furnaces.
--
-- These points hold for every input table:
-- * There are no foreign keys and no insert triggers. pg_restore -j loads an extension's tables in
--   any order with their constraints in place, and would lose child rows. A row that points at
--   nothing is reported when its plan is solved.
-- * Numbers are bounded on both sides, since NaN sorts above every number. The bounds are wide:
--   they keep the arithmetic safe, and reheat_check warns of values that are merely unlikely.
-- * A duration has no months, which have no fixed length. A day in one counts as 24 hours.
-- * Comments are ASCII, which reads the same in every database encoding.

CREATE TABLE reheat_line (
    line_id text PRIMARY KEY CHECK (length(line_id) BETWEEN 1 AND 200),
    max_mill_idle interval NOT NULL DEFAULT '10 min'
        CHECK (max_mill_idle BETWEEN '0' AND '366 days'
               AND date_trunc('month', max_mill_idle) = '0'),
    charge_transfer interval NOT NULL DEFAULT '0'
        CHECK (charge_transfer BETWEEN '0' AND '366 days'
               AND date_trunc('month', charge_transfer) = '0'),
    discharge_transfer interval NOT NULL DEFAULT '0'
        CHECK (discharge_transfer BETWEEN '0' AND '366 days'
               AND date_trunc('month', discharge_transfer) = '0'),
    ambient_temp_c float8 NOT NULL DEFAULT 25 CHECK (ambient_temp_c BETWEEN -100 AND 100),
    cooling_coefficient float8 NOT NULL DEFAULT 2.8e-5 CHECK (cooling_coefficient BETWEEN 0 AND 1),
    cooling_model text NOT NULL DEFAULT 'exponential'
        CHECK (cooling_model IN ('exponential', 'conduction')),
    rolling_time interval
        CHECK (rolling_time > '0' AND rolling_time <= '366 days'
               AND date_trunc('month', rolling_time) = '0'),
    max_overstay interval NOT NULL DEFAULT '2 hours'
        CHECK (max_overstay BETWEEN '0' AND '366 days'
               AND date_trunc('month', max_overstay) = '0')
);
SELECT pg_catalog.pg_extension_config_dump('reheat_line', '');

COMMENT ON TABLE reheat_line IS 'A hot mill with the parallel furnaces that feed it.';
COMMENT ON COLUMN reheat_line.line_id IS 'The line''s name.';
COMMENT ON COLUMN reheat_line.max_mill_idle IS
    'Longest time that the mill may wait between two billets, pauses and mill stops aside.';
COMMENT ON COLUMN reheat_line.charge_transfer IS
    'Time to move a billet from its arrival into a furnace.';
COMMENT ON COLUMN reheat_line.discharge_transfer IS
    'Time to move a billet from a furnace to the mill.';
COMMENT ON COLUMN reheat_line.ambient_temp_c IS 'Air temperature in the shop, deg C.';
COMMENT ON COLUMN reheat_line.cooling_coefficient IS
    'How fast a waiting billet cools under the exponential model, m/s.';
COMMENT ON COLUMN reheat_line.cooling_model IS
    'How a waiting billet cools: exponential or conduction.';
COMMENT ON COLUMN reheat_line.rolling_time IS 'Time in the mill of a billet that gives none.';
COMMENT ON COLUMN reheat_line.max_overstay IS
    'Time that a billet without max_residence may stay past its heating time.';

CREATE TABLE reheat_furnace (
    line_id text NOT NULL CHECK (length(line_id) BETWEEN 1 AND 200),
    furnace_id text NOT NULL CHECK (length(furnace_id) BETWEEN 1 AND 200),
    capacity int NOT NULL CHECK (capacity BETWEEN 1 AND 1000000),
    min_charge_gap interval NOT NULL DEFAULT '0'
        CHECK (min_charge_gap BETWEEN '0' AND '366 days'
               AND date_trunc('month', min_charge_gap) = '0'),
    door_open_time interval NOT NULL DEFAULT '20 s'
        CHECK (door_open_time BETWEEN '0' AND '366 days'
               AND date_trunc('month', door_open_time) = '0'),
    hearth_length_mm float8 CHECK (hearth_length_mm BETWEEN 0.001 AND 1e6),
    billet_gap_mm float8 NOT NULL DEFAULT 0 CHECK (billet_gap_mm BETWEEN 0 AND 1e6),
    mix_step_c float8 CHECK (mix_step_c BETWEEN 0 AND 2000),
    mix_gap interval NOT NULL DEFAULT '0'
        CHECK (mix_gap BETWEEN '0' AND '366 days'
               AND date_trunc('month', mix_gap) = '0'),
    holding_fraction float8 NOT NULL DEFAULT 0 CHECK (holding_fraction BETWEEN 0 AND 1),
    co2_kg_gj float8 NOT NULL DEFAULT 56.1 CHECK (co2_kg_gj BETWEEN 0 AND 10000),
    fuel_price_per_gj float8 CHECK (fuel_price_per_gj BETWEEN 0 AND 1e12),
    fuel_lhv_kj_m3 float8 NOT NULL DEFAULT 33812 CHECK (fuel_lhv_kj_m3 BETWEEN 0.001 AND 1e6),
    fuel_temp_c float8 NOT NULL DEFAULT 307 CHECK (fuel_temp_c BETWEEN -100 AND 2500),
    fuel_heat_capacity float8 NOT NULL DEFAULT 1.90 CHECK (fuel_heat_capacity BETWEEN 0 AND 100),
    unburnt_fraction float8 NOT NULL DEFAULT 0.01 CHECK (unburnt_fraction BETWEEN 0 AND 1),
    air_demand_m3 float8 NOT NULL DEFAULT 8.39 CHECK (air_demand_m3 BETWEEN 0 AND 1000),
    air_ratio float8 NOT NULL DEFAULT 1.5 CHECK (air_ratio BETWEEN 0.001 AND 100),
    air_temp_c float8 NOT NULL DEFAULT 355 CHECK (air_temp_c BETWEEN -100 AND 2500),
    air_heat_capacity float8 NOT NULL DEFAULT 1.325 CHECK (air_heat_capacity BETWEEN 0 AND 100),
    flue_volume_m3 float8 NOT NULL DEFAULT 11.03 CHECK (flue_volume_m3 BETWEEN 0 AND 1000),
    flue_temp_c float8 NOT NULL DEFAULT 833 CHECK (flue_temp_c BETWEEN -100 AND 2500),
    flue_heat_capacity float8 NOT NULL DEFAULT 1.47 CHECK (flue_heat_capacity BETWEEN 0 AND 100),
    flue_co_percent float8 NOT NULL DEFAULT 1 CHECK (flue_co_percent BETWEEN 0 AND 100),
    scale_fraction float8 NOT NULL DEFAULT 0.03 CHECK (scale_fraction BETWEEN 0 AND 1),
    furnace_temp_c float8 NOT NULL DEFAULT 1250 CHECK (furnace_temp_c BETWEEN 100 AND 2000),
    wall_area_m2 float8 NOT NULL DEFAULT 1200 CHECK (wall_area_m2 BETWEEN 0 AND 1e6),
    wall_thickness_mm float8[] NOT NULL DEFAULT '{230,115,100}'
        CHECK ((array_ndims(wall_thickness_mm) = 1 AND cardinality(wall_thickness_mm) <= 16
                AND 0.001 <= ALL (wall_thickness_mm) AND 1e6 >= ALL (wall_thickness_mm)) IS TRUE),
    wall_conductivity_w_mk float8[] NOT NULL DEFAULT '{1.3,0.35,0.12}'
        CHECK ((array_ndims(wall_conductivity_w_mk) = 1
                AND cardinality(wall_conductivity_w_mk) <= 16
                AND 0.001 <= ALL (wall_conductivity_w_mk)
                AND 1000 >= ALL (wall_conductivity_w_mk)) IS TRUE),
    wall_surface_resistance float8 NOT NULL DEFAULT 0.06
        CHECK (wall_surface_resistance BETWEEN 0 AND 1000),
    door_area_m2 float8 NOT NULL DEFAULT 8 CHECK (door_area_m2 BETWEEN 0 AND 10000),
    door_view_factor float8 NOT NULL DEFAULT 0.6 CHECK (door_view_factor BETWEEN 0 AND 1),
    escape_gas_m3_h float8 NOT NULL DEFAULT 3000 CHECK (escape_gas_m3_h BETWEEN 0 AND 1e7),
    escape_gas_temp_c float8 NOT NULL DEFAULT 787 CHECK (escape_gas_temp_c BETWEEN 0 AND 2500),
    escape_gas_heat_capacity float8 NOT NULL DEFAULT 1.46
        CHECK (escape_gas_heat_capacity BETWEEN 0 AND 100),
    water_flow_t_h float8 NOT NULL DEFAULT 250 CHECK (water_flow_t_h BETWEEN 0 AND 1e6),
    water_in_temp_c float8 NOT NULL DEFAULT 30 CHECK (water_in_temp_c BETWEEN 0 AND 374),
    water_out_temp_c float8 NOT NULL DEFAULT 45 CHECK (water_out_temp_c BETWEEN 0 AND 374),
    steam_flow_t_h float8 NOT NULL DEFAULT 0 CHECK (steam_flow_t_h BETWEEN 0 AND 1e6),
    steam_enthalpy_kj_kg float8 NOT NULL DEFAULT 2778
        CHECK (steam_enthalpy_kj_kg BETWEEN 0 AND 10000),
    steam_latent_kj_kg float8 NOT NULL DEFAULT 2015 CHECK (steam_latent_kj_kg BETWEEN 0 AND 10000),
    steam_wetness_percent float8 NOT NULL DEFAULT 0 CHECK (steam_wetness_percent BETWEEN 0 AND 100),
    PRIMARY KEY (line_id, furnace_id),
    CONSTRAINT reheat_furnace_each_wall_layer_has_a_conductivity
        CHECK (cardinality(wall_thickness_mm) = cardinality(wall_conductivity_w_mk)),
    CONSTRAINT reheat_furnace_water_leaves_no_colder CHECK (water_out_temp_c >= water_in_temp_c)
);
SELECT pg_catalog.pg_extension_config_dump('reheat_furnace', '');

COMMENT ON TABLE reheat_furnace IS
    'A reheating furnace and its heat balance. Gas volumes are normal m3.';
COMMENT ON COLUMN reheat_furnace.line_id IS 'The line that the furnace feeds.';
COMMENT ON COLUMN reheat_furnace.furnace_id IS 'The furnace''s name, unique on its line.';
COMMENT ON COLUMN reheat_furnace.capacity IS 'Most billets inside at once.';
COMMENT ON COLUMN reheat_furnace.min_charge_gap IS
    'Least time between two charges, on top of the line''s charge_transfer.';
COMMENT ON COLUMN reheat_furnace.door_open_time IS
    'Time that a door stands open for one charge or one discharge.';
COMMENT ON COLUMN reheat_furnace.hearth_length_mm IS
    'Hearth length that the billets'' widths and gaps must fit, mm. NULL: no limit.';
COMMENT ON COLUMN reheat_furnace.billet_gap_mm IS 'Hearth left free beside each billet, mm.';
COMMENT ON COLUMN reheat_furnace.mix_step_c IS
    'Difference in arrival temperature between neighbours above which mix_gap applies, deg C. NULL:'
    ' it never does.';
COMMENT ON COLUMN reheat_furnace.mix_gap IS
    'Extra time between the charges of a hot and a cold billet.';
COMMENT ON COLUMN reheat_furnace.holding_fraction IS
    'Share of the standing loss that is still burnt before the furnace''s first charge and after'
    ' its last discharge, 0 to 1.';
COMMENT ON COLUMN reheat_furnace.co2_kg_gj IS 'CO2 from the fuel, kg/GJ.';
COMMENT ON COLUMN reheat_furnace.fuel_price_per_gj IS
    'Price of the fuel, in any one currency per GJ. NULL: cost is unknown.';
COMMENT ON COLUMN reheat_furnace.fuel_lhv_kj_m3 IS 'Lower heating value of the fuel, kJ/m3.';
COMMENT ON COLUMN reheat_furnace.fuel_temp_c IS 'Fuel temperature at the burners, deg C.';
COMMENT ON COLUMN reheat_furnace.fuel_heat_capacity IS 'Mean heat capacity of the fuel, kJ/m3/K.';
COMMENT ON COLUMN reheat_furnace.unburnt_fraction IS
    'Share of the fuel that leaks or does not burn, 0 to 1.';
COMMENT ON COLUMN reheat_furnace.air_demand_m3 IS
    'Air that burns the fuel exactly, m3 per m3 of fuel.';
COMMENT ON COLUMN reheat_furnace.air_ratio IS 'Air supplied as a multiple of air_demand_m3.';
COMMENT ON COLUMN reheat_furnace.air_temp_c IS 'Air temperature at the burners, deg C.';
COMMENT ON COLUMN reheat_furnace.air_heat_capacity IS 'Mean heat capacity of the air, kJ/m3/K.';
COMMENT ON COLUMN reheat_furnace.flue_volume_m3 IS 'Flue gas, m3 per m3 of fuel.';
COMMENT ON COLUMN reheat_furnace.flue_temp_c IS
    'Flue gas temperature as it leaves the furnace, deg C.';
COMMENT ON COLUMN reheat_furnace.flue_heat_capacity IS
    'Mean heat capacity of the flue gas, kJ/m3/K.';
COMMENT ON COLUMN reheat_furnace.flue_co_percent IS 'Carbon monoxide in the flue gas, % by volume.';
COMMENT ON COLUMN reheat_furnace.scale_fraction IS
    'Share of the steel''s mass that turns to scale, 0 to 1.';
COMMENT ON COLUMN reheat_furnace.furnace_temp_c IS 'Temperature inside the furnace, deg C.';
COMMENT ON COLUMN reheat_furnace.wall_area_m2 IS 'Area of the walls and roof, m2.';
COMMENT ON COLUMN reheat_furnace.wall_thickness_mm IS
    'Thickness of each of the wall''s 1 to 16 layers, mm.';
COMMENT ON COLUMN reheat_furnace.wall_conductivity_w_mk IS 'Conductivity of each layer, W/m/K.';
COMMENT ON COLUMN reheat_furnace.wall_surface_resistance IS
    'Thermal resistance from the outer wall to the air, m2 K/W.';
COMMENT ON COLUMN reheat_furnace.door_area_m2 IS 'Area of one open door, m2.';
COMMENT ON COLUMN reheat_furnace.door_view_factor IS
    'Share of black-body radiation that leaves an open door, 0 to 1.';
COMMENT ON COLUMN reheat_furnace.escape_gas_m3_h IS 'Gas that escapes while a door is open, m3/h.';
COMMENT ON COLUMN reheat_furnace.escape_gas_temp_c IS 'Temperature of the escaping gas, deg C.';
COMMENT ON COLUMN reheat_furnace.escape_gas_heat_capacity IS
    'Mean heat capacity of the escaping gas, kJ/m3/K.';
COMMENT ON COLUMN reheat_furnace.water_flow_t_h IS 'Cooling water flow, t/h.';
COMMENT ON COLUMN reheat_furnace.water_in_temp_c IS
    'Cooling water temperature at the inlet, deg C.';
COMMENT ON COLUMN reheat_furnace.water_out_temp_c IS
    'Cooling water temperature at the outlet, deg C.';
COMMENT ON COLUMN reheat_furnace.steam_flow_t_h IS 'Steam raised by evaporative cooling, t/h.';
COMMENT ON COLUMN reheat_furnace.steam_enthalpy_kj_kg IS 'Enthalpy of that steam when dry, kJ/kg.';
COMMENT ON COLUMN reheat_furnace.steam_latent_kj_kg IS 'Latent heat of that steam, kJ/kg.';
COMMENT ON COLUMN reheat_furnace.steam_wetness_percent IS 'Water in that steam, % by mass.';
-- The work: plans and their billets.

-- Generated ids start above every 32-bit number and look like no date, so they stay out of the way
-- of the numbers that plants give their plans.
CREATE SEQUENCE reheat_plan_plan_id_seq START 9000000001 MINVALUE 9000000001;
SELECT pg_catalog.pg_extension_config_dump('reheat_plan_plan_id_seq', '');
COMMENT ON SEQUENCE reheat_plan_plan_id_seq IS 'Source of generated plan ids.';

CREATE FUNCTION reheat__next_plan_id() RETURNS bigint
LANGUAGE plpgsql SET search_path = pg_catalog, @extschema@, pg_temp AS $$
DECLARE
    candidate bigint;
BEGIN
    LOOP
        candidate := pg_catalog.nextval('reheat_plan_plan_id_seq');
        EXIT WHEN NOT EXISTS (SELECT FROM @extschema@.reheat_plan WHERE plan_id = candidate);
    END LOOP;
    RETURN candidate;
END
$$;
COMMENT ON FUNCTION reheat__next_plan_id() IS
    'Internal: the next generated plan id that no plan has been given.';

CREATE TABLE reheat_plan (
    plan_id bigint PRIMARY KEY DEFAULT reheat__next_plan_id(),
    line_id text NOT NULL CHECK (length(line_id) BETWEEN 1 AND 200),
    name text CHECK (length(name) <= 1000),
    starts_at timestamptz NOT NULL
        CHECK (starts_at BETWEEN '0001-01-01 00:00+00' AND '9999-12-31 00:00+00'),
    auto_refresh boolean NOT NULL DEFAULT false,
    refresh_arguments jsonb NOT NULL DEFAULT '{}'
        CHECK (CASE jsonb_typeof(refresh_arguments)
                   WHEN 'object'
                   THEN refresh_arguments - ARRAY['objective', 'time_limit', 'options'] = '{}'
                   ELSE false
               END)
);
ALTER SEQUENCE reheat_plan_plan_id_seq OWNED BY reheat_plan.plan_id;
SELECT pg_catalog.pg_extension_config_dump('reheat_plan', '');

COMMENT ON TABLE reheat_plan IS 'A list of billets to heat and roll on one line.';
COMMENT ON COLUMN reheat_plan.plan_id IS
    'The plan''s number: your own, or a generated one from 9000000001 up.';
COMMENT ON COLUMN reheat_plan.line_id IS 'The line that runs the plan.';
COMMENT ON COLUMN reheat_plan.name IS 'A label for people.';
COMMENT ON COLUMN reheat_plan.starts_at IS
    'Instant before which no billet is planned to be charged.';
COMMENT ON COLUMN reheat_plan.auto_refresh IS
    'Whether reheat_refresh keeps the plan''s schedule current.';
COMMENT ON COLUMN reheat_plan.refresh_arguments IS
    'The objective, time_limit and options that reheat_refresh uses, as a JSON object.';

CREATE TABLE reheat_billet (
    plan_id bigint NOT NULL,
    seq int NOT NULL,
    billet_id text NOT NULL CHECK (length(billet_id) BETWEEN 1 AND 200),
    grade text CHECK (length(grade) <= 200),
    thickness_mm float8 NOT NULL CHECK (thickness_mm BETWEEN 0.001 AND 1e6),
    width_mm float8 NOT NULL CHECK (width_mm BETWEEN 0.001 AND 1e6),
    length_mm float8 NOT NULL CHECK (length_mm BETWEEN 0.001 AND 1e6),
    mass_kg float8 CHECK (mass_kg BETWEEN 0.001 AND 1e7),
    arrives_at timestamptz
        CHECK (arrives_at BETWEEN '0001-01-01 00:00+00' AND '9999-12-31 00:00+00'),
    arrival_temp_c float8 CHECK (arrival_temp_c BETWEEN -100 AND 1600),
    cooling_factor float8 NOT NULL DEFAULT 1 CHECK (cooling_factor BETWEEN 0 AND 1000),
    target_temp_c float8 CHECK (target_temp_c BETWEEN 1 AND 1600),
    heating_time interval
        CHECK (heating_time > '0' AND heating_time <= '366 days'
               AND date_trunc('month', heating_time) = '0'),
    max_residence interval
        CHECK (max_residence > '0' AND max_residence <= '366 days'
               AND date_trunc('month', max_residence) = '0'),
    rolling_time interval
        CHECK (rolling_time > '0' AND rolling_time <= '366 days'
               AND date_trunc('month', rolling_time) = '0'),
    pause_after interval NOT NULL DEFAULT '0'
        CHECK (pause_after BETWEEN '0' AND '366 days'
               AND date_trunc('month', pause_after) = '0'),
    allowed_furnaces text[]
        CHECK (CASE WHEN array_ndims(allowed_furnaces) = 1 AND cardinality(allowed_furnaces) <= 100
                    THEN array_position(allowed_furnaces, NULL) IS NULL
                         AND length(array_to_string(allowed_furnaces, '')) <= 3200
                    ELSE allowed_furnaces IS NULL
               END),
    not_before timestamptz
        CHECK (not_before BETWEEN '0001-01-01 00:00+00' AND '9999-12-31 00:00+00'),
    due_at timestamptz CHECK (due_at BETWEEN '0001-01-01 00:00+00' AND '9999-12-31 00:00+00'),
    charged_furnace_id text CHECK (length(charged_furnace_id) BETWEEN 1 AND 200),
    charged_at timestamptz
        CHECK (charged_at BETWEEN '0001-01-01 00:00+00' AND '9999-12-31 00:00+00'),
    discharged_at timestamptz
        CHECK (discharged_at BETWEEN '0001-01-01 00:00+00' AND '9999-12-31 00:00+00'),
    PRIMARY KEY (plan_id, billet_id),
    -- Deferrable makes the check wait for the end of the statement, so that two billets can swap.
    UNIQUE (plan_id, seq) DEFERRABLE,
    CONSTRAINT reheat_billet_charge_has_furnace_and_time
        CHECK ((charged_furnace_id IS NULL) = (charged_at IS NULL)),
    CONSTRAINT reheat_billet_discharge_follows_charge
        CHECK (discharged_at IS NULL OR (discharged_at > charged_at) IS TRUE)
);
SELECT pg_catalog.pg_extension_config_dump('reheat_billet', '');

COMMENT ON TABLE reheat_billet IS
    'A billet, bloom or slab of a plan, with what has been recorded of it.';
COMMENT ON COLUMN reheat_billet.plan_id IS 'The plan that the billet belongs to.';
COMMENT ON COLUMN reheat_billet.seq IS
    'Place in the rolling order, lowest first. Gaps are allowed.';
COMMENT ON COLUMN reheat_billet.billet_id IS 'The billet''s name, unique in its plan.';
COMMENT ON COLUMN reheat_billet.grade IS 'Steel grade.';
COMMENT ON COLUMN reheat_billet.thickness_mm IS 'Thickness, mm.';
COMMENT ON COLUMN reheat_billet.width_mm IS 'Width, which lies along the hearth, mm.';
COMMENT ON COLUMN reheat_billet.length_mm IS 'Length, mm.';
COMMENT ON COLUMN reheat_billet.mass_kg IS 'Mass, kg. NULL: from the size, at 7850 kg/m3.';
COMMENT ON COLUMN reheat_billet.arrives_at IS
    'Instant of arrival at the furnaces. NULL: in the yard when the plan starts.';
COMMENT ON COLUMN reheat_billet.arrival_temp_c IS
    'Mean temperature on arrival, deg C. NULL: the line''s ambient_temp_c.';
COMMENT ON COLUMN reheat_billet.cooling_factor IS
    'Multiplies the rate of cooling while waiting: 1 in the open, less in a stack or pit.';
COMMENT ON COLUMN reheat_billet.target_temp_c IS
    'Temperature at discharge, deg C. NULL: the grade''s target, or 1200 if it has none.';
COMMENT ON COLUMN reheat_billet.heating_time IS
    'Least time in the furnace. NULL: from the standard times or the conduction model.';
COMMENT ON COLUMN reheat_billet.max_residence IS
    'Longest time in the furnace. NULL: the heating time plus the line''s max_overstay.';
COMMENT ON COLUMN reheat_billet.rolling_time IS 'Time in the mill. NULL: the line''s rolling_time.';
COMMENT ON COLUMN reheat_billet.pause_after IS
    'Time that the mill needs after this billet, as for a roll change.';
COMMENT ON COLUMN reheat_billet.allowed_furnaces IS
    'The furnace_id of each furnace that may take the billet. NULL: any.';
COMMENT ON COLUMN reheat_billet.not_before IS 'Earliest instant of discharge. NULL: no limit.';
COMMENT ON COLUMN reheat_billet.due_at IS 'Latest instant of discharge. NULL: no limit.';
COMMENT ON COLUMN reheat_billet.charged_furnace_id IS
    'Recorded fact: the furnace that the billet went into.';
COMMENT ON COLUMN reheat_billet.charged_at IS 'Recorded fact: the instant of charging.';
COMMENT ON COLUMN reheat_billet.discharged_at IS 'Recorded fact: the instant of discharge.';

CREATE FUNCTION reheat__delete_billets() RETURNS trigger
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF TG_OP = 'TRUNCATE' THEN
        DELETE FROM @extschema@.reheat_billet;
    ELSE
        DELETE FROM @extschema@.reheat_billet WHERE plan_id = OLD.plan_id;
    END IF;
    RETURN NULL;
END
$$;
COMMENT ON FUNCTION reheat__delete_billets() IS 'Internal: removes the billets of a deleted plan.';

CREATE TRIGGER delete_billets AFTER DELETE ON reheat_plan
    FOR EACH ROW EXECUTE FUNCTION reheat__delete_billets();
CREATE TRIGGER truncate_billets AFTER TRUNCATE ON reheat_plan
    FOR EACH STATEMENT EXECUTE FUNCTION reheat__delete_billets();

CREATE FUNCTION reheat__keep_plan_id() RETURNS trigger
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RAISE restrict_violation USING
        MESSAGE = format('cannot change the id of plan %s', OLD.plan_id),
        DETAIL = 'Its billets and stored runs would be left behind.',
        HINT = 'Insert a new plan and move the billets to it.';
END
$$;
COMMENT ON FUNCTION reheat__keep_plan_id() IS 'Internal: refuses a change of plan_id.';

CREATE TRIGGER keep_plan_id BEFORE UPDATE OF plan_id ON reheat_plan
    FOR EACH ROW WHEN (OLD.plan_id <> NEW.plan_id) EXECUTE FUNCTION reheat__keep_plan_id();
-- Times when the mill or a furnace cannot work.
--
-- Windows may overlap or repeat, so these tables have no key. The replica identity keeps them
-- editable in a database that publishes all its tables.

CREATE TABLE reheat_mill_stop (
    line_id text NOT NULL CHECK (length(line_id) BETWEEN 1 AND 200),
    starts_at timestamptz NOT NULL
        CHECK (starts_at BETWEEN '0001-01-01 00:00+00' AND '9999-12-31 00:00+00'),
    ends_at timestamptz NOT NULL
        CHECK (ends_at BETWEEN '0001-01-01 00:00+00' AND '9999-12-31 00:00+00'),
    reason text CHECK (length(reason) <= 1000),
    CONSTRAINT reheat_mill_stop_ends_after_it_starts CHECK (ends_at > starts_at)
);
CREATE INDEX ON reheat_mill_stop (line_id, ends_at);
ALTER TABLE reheat_mill_stop REPLICA IDENTITY FULL;
SELECT pg_catalog.pg_extension_config_dump('reheat_mill_stop', '');

COMMENT ON TABLE reheat_mill_stop IS
    'A time in which the mill rolls nothing. Overlapping stops count as their union.';
COMMENT ON COLUMN reheat_mill_stop.line_id IS 'The line.';
COMMENT ON COLUMN reheat_mill_stop.starts_at IS 'Instant at which it begins.';
COMMENT ON COLUMN reheat_mill_stop.ends_at IS 'Instant at which work can go on.';
COMMENT ON COLUMN reheat_mill_stop.reason IS 'A note for people.';

CREATE TABLE reheat_outage (
    line_id text NOT NULL CHECK (length(line_id) BETWEEN 1 AND 200),
    furnace_id text NOT NULL CHECK (length(furnace_id) BETWEEN 1 AND 200),
    starts_at timestamptz NOT NULL
        CHECK (starts_at BETWEEN '0001-01-01 00:00+00' AND '9999-12-31 00:00+00'),
    ends_at timestamptz NOT NULL
        CHECK (ends_at BETWEEN '0001-01-01 00:00+00' AND '9999-12-31 00:00+00'),
    reason text CHECK (length(reason) <= 1000),
    CONSTRAINT reheat_outage_ends_after_it_starts CHECK (ends_at > starts_at)
);
CREATE INDEX ON reheat_outage (line_id, ends_at);
ALTER TABLE reheat_outage REPLICA IDENTITY FULL;
SELECT pg_catalog.pg_extension_config_dump('reheat_outage', '');

COMMENT ON TABLE reheat_outage IS
    'A time in which a furnace holds no billet. Overlapping outages count as their union.';
COMMENT ON COLUMN reheat_outage.line_id IS 'The line.';
COMMENT ON COLUMN reheat_outage.furnace_id IS 'The furnace that is out.';
COMMENT ON COLUMN reheat_outage.starts_at IS 'Instant at which it begins.';
COMMENT ON COLUMN reheat_outage.ends_at IS 'Instant at which work can go on.';
COMMENT ON COLUMN reheat_outage.reason IS 'A note for people.';
-- The rows that functions take and return. They are named types, so that a later version can
-- append a column under users' views.

CREATE TYPE reheat_slot AS (
    billet_id text,
    furnace_id text,
    charge_at timestamptz,
    discharge_at timestamptz
);
COMMENT ON TYPE reheat_slot IS 'Where and when one billet is heated.';
COMMENT ON COLUMN reheat_slot.billet_id IS 'The billet.';
COMMENT ON COLUMN reheat_slot.furnace_id IS 'Its furnace.';
COMMENT ON COLUMN reheat_slot.charge_at IS 'Instant of charging.';
COMMENT ON COLUMN reheat_slot.discharge_at IS 'Instant of discharge.';

CREATE TYPE reheat_schedule_row AS (
    seq int,
    billet_id text,
    furnace_id text,
    furnace_seq int,
    charge_at timestamptz,
    discharge_at timestamptz,
    wait interval,
    residence interval,
    heating_time interval,
    charge_temp_c float8,
    fuel_m3 float8,
    energy_gj float8,
    total_fuel_m3 float8,
    mu1 float8,
    mu2 float8,
    status text
);
COMMENT ON TYPE reheat_schedule_row IS 'One billet of a schedule, with the totals of its plan.';
COMMENT ON COLUMN reheat_schedule_row.seq IS
    'The billet''s place in the rolling order, as in reheat_billet.';
COMMENT ON COLUMN reheat_schedule_row.billet_id IS 'The billet.';
COMMENT ON COLUMN reheat_schedule_row.furnace_id IS 'Its furnace.';
COMMENT ON COLUMN reheat_schedule_row.furnace_seq IS
    'Its place in that furnace''s charges, from 1.';
COMMENT ON COLUMN reheat_schedule_row.charge_at IS 'Instant of charging.';
COMMENT ON COLUMN reheat_schedule_row.discharge_at IS 'Instant of discharge.';
COMMENT ON COLUMN reheat_schedule_row.wait IS 'Time from arrival to charging.';
COMMENT ON COLUMN reheat_schedule_row.residence IS 'Time in the furnace.';
COMMENT ON COLUMN reheat_schedule_row.heating_time IS
    'Least time in the furnace, given or derived.';
COMMENT ON COLUMN reheat_schedule_row.charge_temp_c IS 'Mean temperature when charged, deg C.';
COMMENT ON COLUMN reheat_schedule_row.fuel_m3 IS
    'Its own fuel and its share of standing and holding fuel, normal m3.';
COMMENT ON COLUMN reheat_schedule_row.energy_gj IS 'That fuel at its lower heating value, GJ.';
COMMENT ON COLUMN reheat_schedule_row.total_fuel_m3 IS 'Fuel of the whole plan, normal m3.';
COMMENT ON COLUMN reheat_schedule_row.mu1 IS 'Total residence / total heating time, a ratio.';
COMMENT ON COLUMN reheat_schedule_row.mu2 IS 'Total wait / total heating time, a ratio.';
COMMENT ON COLUMN reheat_schedule_row.status IS
    'feasible or relaxed; from reheat_evaluate, feasible or violated.';

CREATE TYPE reheat_summary_row AS (
    plan_id bigint,
    billets int,
    mass_t float8,
    furnaces_used int,
    fuel_m3 float8,
    energy_gj float8,
    gj_per_t float8,
    co2_t float8,
    cost float8,
    mu1 float8,
    mu2 float8,
    pace_ratio float8,
    makespan interval,
    mill_idle interval,
    baseline_fuel_m3 float8,
    baseline_energy_gj float8,
    saving_percent float8,
    floor_energy_gj float8,
    objective_value float8,
    status text,
    overrun interval,
    warnings text[],
    stop_reason text,
    evaluations bigint,
    elapsed interval
);
COMMENT ON TYPE reheat_summary_row IS
    'The totals of a schedule, beside the baseline and the floor.';
COMMENT ON COLUMN reheat_summary_row.plan_id IS 'The plan.';
COMMENT ON COLUMN reheat_summary_row.billets IS 'Number of billets.';
COMMENT ON COLUMN reheat_summary_row.mass_t IS 'Their mass, t.';
COMMENT ON COLUMN reheat_summary_row.furnaces_used IS 'Number of furnaces that heat a billet.';
COMMENT ON COLUMN reheat_summary_row.fuel_m3 IS 'Modelled fuel, normal m3.';
COMMENT ON COLUMN reheat_summary_row.energy_gj IS 'That fuel at its lower heating value, GJ.';
COMMENT ON COLUMN reheat_summary_row.gj_per_t IS 'Energy per tonne of steel, GJ/t.';
COMMENT ON COLUMN reheat_summary_row.co2_t IS 'CO2 from the fuel, t.';
COMMENT ON COLUMN reheat_summary_row.cost IS
    'Cost of the fuel, in the currency of fuel_price_per_gj. NULL without a price.';
COMMENT ON COLUMN reheat_summary_row.mu1 IS 'Total residence / total heating time, a ratio.';
COMMENT ON COLUMN reheat_summary_row.mu2 IS 'Total wait / total heating time, a ratio.';
COMMENT ON COLUMN reheat_summary_row.pace_ratio IS
    'Mean gap between arrivals / mean rolling time. NULL with fewer than two arrivals.';
COMMENT ON COLUMN reheat_summary_row.makespan IS
    'Time from the start of the plan to its last discharge.';
COMMENT ON COLUMN reheat_summary_row.mill_idle IS
    'Total time that the mill waits, pauses and mill stops aside.';
COMMENT ON COLUMN reheat_summary_row.baseline_fuel_m3 IS
    'Fuel with the furnaces taken in turn, normal m3. NULL if that breaks a rule.';
COMMENT ON COLUMN reheat_summary_row.baseline_energy_gj IS
    'Energy with the furnaces taken in turn, GJ. NULL if that breaks a rule.';
COMMENT ON COLUMN reheat_summary_row.saving_percent IS
    'Modelled energy saved against that baseline, %.';
COMMENT ON COLUMN reheat_summary_row.floor_energy_gj IS
    'Proved lower bound on the energy of any schedule, GJ.';
COMMENT ON COLUMN reheat_summary_row.objective_value IS
    'Value of the objective, in that objective''s unit.';
COMMENT ON COLUMN reheat_summary_row.status IS 'feasible or relaxed.';
COMMENT ON COLUMN reheat_summary_row.overrun IS
    'Total time past max_residence, due_at and max_mill_idle. 0 unless relaxed.';
COMMENT ON COLUMN reheat_summary_row.warnings IS 'The warnings that the call raised.';
COMMENT ON COLUMN reheat_summary_row.stop_reason IS
    'Why the search ended: work_limit, time_limit or optimal.';
COMMENT ON COLUMN reheat_summary_row.evaluations IS 'Number of candidate schedules scored.';
COMMENT ON COLUMN reheat_summary_row.elapsed IS 'Time that the call took, loading included.';

CREATE TYPE reheat_check_row AS (
    severity text,
    rule text,
    billet_id text,
    message text
);
COMMENT ON TYPE reheat_check_row IS 'A problem with a plan.';
COMMENT ON COLUMN reheat_check_row.severity IS 'error or warning.';
COMMENT ON COLUMN reheat_check_row.rule IS 'The rule or the kind of input at fault.';
COMMENT ON COLUMN reheat_check_row.billet_id IS 'The billet, or NULL if it is about no one billet.';
COMMENT ON COLUMN reheat_check_row.message IS 'What is wrong, with the numbers and the fix.';

CREATE TYPE reheat_violation_row AS (
    rule text,
    billet_id text,
    amount float8,
    message text
);
COMMENT ON TYPE reheat_violation_row IS 'A rule that a schedule breaks.';
COMMENT ON COLUMN reheat_violation_row.rule IS 'The rule.';
COMMENT ON COLUMN reheat_violation_row.billet_id IS 'The billet that breaks it.';
COMMENT ON COLUMN reheat_violation_row.amount IS
    'By how much: billets for capacity, mm for hearth_length, a count for a wrong furnace, else '
    'seconds.';
COMMENT ON COLUMN reheat_violation_row.message IS 'The same in words.';
-- What a billet's steel, target and heating time come from when it gives none itself. The notes
-- at the head of the line's tables hold for these too.

CREATE TABLE reheat_grade (
    grade text PRIMARY KEY CHECK (length(grade) BETWEEN 1 AND 200),
    steel text NOT NULL DEFAULT 'carbon' CHECK (steel IN ('carbon', 'stainless')),
    target_temp_c float8 CHECK (target_temp_c BETWEEN 1 AND 1600)
);
SELECT pg_catalog.pg_extension_config_dump('reheat_grade', '');

COMMENT ON TABLE reheat_grade IS
    'Which steel a grade is, and its usual target. A grade that is not here is carbon steel.';
COMMENT ON COLUMN reheat_grade.grade IS 'The grade, spelt exactly as in reheat_billet.';
COMMENT ON COLUMN reheat_grade.steel IS 'Whose properties it has: carbon or stainless.';
COMMENT ON COLUMN reheat_grade.target_temp_c IS
    'Temperature at discharge of a billet that gives none, deg C. NULL: 1200.';

CREATE TABLE reheat_standard_heating_time (
    line_id text NOT NULL CHECK (length(line_id) BETWEEN 1 AND 200),
    grade text NOT NULL DEFAULT '*' CHECK (length(grade) BETWEEN 1 AND 200),
    min_thickness_mm float8 NOT NULL DEFAULT 0 CHECK (min_thickness_mm BETWEEN 0 AND 1e6),
    max_thickness_mm float8 NOT NULL CHECK (max_thickness_mm BETWEEN 0.001 AND 1e6),
    min_charge_temp_c float8 NOT NULL DEFAULT -100 CHECK (min_charge_temp_c BETWEEN -100 AND 1600),
    heating_time interval NOT NULL
        CHECK (heating_time > '0' AND heating_time <= '366 days'
               AND date_trunc('month', heating_time) = '0'),
    PRIMARY KEY (line_id, grade, max_thickness_mm, min_charge_temp_c),
    CONSTRAINT reheat_standard_heating_time_band_is_in_order
        CHECK (min_thickness_mm <= max_thickness_mm)
);
SELECT pg_catalog.pg_extension_config_dump('reheat_standard_heating_time', '');

COMMENT ON TABLE reheat_standard_heating_time IS
    'The plant''s heating times by grade, thickness band and charge temperature. Of the rows that '
    'hold for a billet, its own grade''s is used before *, then the thinnest band, then the hottest.';
COMMENT ON COLUMN reheat_standard_heating_time.line_id IS 'The line whose furnaces it is for.';
COMMENT ON COLUMN reheat_standard_heating_time.grade IS 'The grade, or * for every grade.';
COMMENT ON COLUMN reheat_standard_heating_time.min_thickness_mm IS
    'Thinnest billet that the row holds for, mm.';
COMMENT ON COLUMN reheat_standard_heating_time.max_thickness_mm IS
    'Thickest billet that the row holds for, mm.';
COMMENT ON COLUMN reheat_standard_heating_time.min_charge_temp_c IS
    'Coldest charge that the row holds for, deg C. The default makes it the row for cold billets.';
COMMENT ON COLUMN reheat_standard_heating_time.heating_time IS 'Least time in the furnace.';

CREATE TABLE reheat_furnace_zone (
    line_id text NOT NULL CHECK (length(line_id) BETWEEN 1 AND 200),
    furnace_id text NOT NULL CHECK (length(furnace_id) BETWEEN 1 AND 200),
    seq int NOT NULL,
    name text CHECK (length(name) <= 200),
    length_mm float8 NOT NULL CHECK (length_mm BETWEEN 1 AND 1e6),
    temp_c float8 NOT NULL CHECK (temp_c BETWEEN 100 AND 2000),
    absorption float8 NOT NULL DEFAULT 0.7 CHECK (absorption BETWEEN 0.05 AND 1),
    PRIMARY KEY (line_id, furnace_id, seq)
);
SELECT pg_catalog.pg_extension_config_dump('reheat_furnace_zone', '');

COMMENT ON TABLE reheat_furnace_zone IS
    'The zones that a billet passes in a furnace, for the conduction model. A furnace without any '
    'is at its furnace_temp_c throughout.';
COMMENT ON COLUMN reheat_furnace_zone.line_id IS 'The furnace''s line.';
COMMENT ON COLUMN reheat_furnace_zone.furnace_id IS 'The furnace.';
COMMENT ON COLUMN reheat_furnace_zone.seq IS
    'The zone''s place, counted from the charging end. Gaps are allowed.';
COMMENT ON COLUMN reheat_furnace_zone.name IS 'A label for people.';
COMMENT ON COLUMN reheat_furnace_zone.length_mm IS
    'Length along the hearth, mm. A billet spends the zone''s share of its time there.';
COMMENT ON COLUMN reheat_furnace_zone.temp_c IS 'Temperature of the zone, deg C.';
COMMENT ON COLUMN reheat_furnace_zone.absorption IS
    'Share of black-body radiation at that temperature that a billet takes up, 0.05 to 1.';
-- Solving and judging.
--
-- These functions write nothing, yet they are VOLATILE: they see what their own statement has
-- written, as in reheat_schedule(reheat_sample_plan()), and with a time_limit their rows may vary.
-- They are not STRICT, since NULL means "none" for some arguments and is an error for the others.

CREATE FUNCTION reheat_schedule(
    plan_id bigint, objective text DEFAULT 'fuel', algorithm text DEFAULT 'de_tabu',
    seed bigint DEFAULT 0, time_limit interval DEFAULT NULL, as_of timestamptz DEFAULT NULL,
    options jsonb DEFAULT '{}')
RETURNS SETOF reheat_schedule_row
LANGUAGE c VOLATILE COST 10000 ROWS 200 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION reheat_schedule IS
    'Gives each billet of a plan a furnace and its charge and discharge instants, in rolling '
    'order. Fuel is in normal m3 and energy in GJ.';

CREATE FUNCTION reheat_summary(
    plan_id bigint, objective text DEFAULT 'fuel', algorithm text DEFAULT 'de_tabu',
    seed bigint DEFAULT 0, time_limit interval DEFAULT NULL, as_of timestamptz DEFAULT NULL,
    options jsonb DEFAULT '{}')
RETURNS SETOF reheat_summary_row
LANGUAGE c VOLATILE COST 10000 ROWS 1 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION reheat_summary IS
    'Solves as reheat_schedule does, and gives one row of totals beside furnaces in turn and the '
    'floor. Fuel is in normal m3 and energy in GJ.';

CREATE FUNCTION reheat_check(plan_id bigint, as_of timestamptz DEFAULT NULL)
RETURNS SETOF reheat_check_row
LANGUAGE c VOLATILE COST 10000 ROWS 10 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION reheat_check IS
    'Lists every problem of a plan that can be found without a search, errors first.';

CREATE FUNCTION reheat_evaluate(plan_id bigint, schedule reheat_slot[] DEFAULT NULL)
RETURNS SETOF reheat_schedule_row
LANGUAGE c VOLATILE COST 1000 ROWS 200 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION reheat_evaluate IS
    'Prices a given schedule, or with NULL the recorded facts. Fuel is in normal m3 and energy in '
    'GJ.';

CREATE FUNCTION reheat_violations(plan_id bigint, schedule reheat_slot[] DEFAULT NULL)
RETURNS SETOF reheat_violation_row
LANGUAGE c VOLATILE COST 10000 ROWS 10 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION reheat_violations IS
    'Lists the rules that a given schedule breaks, or with NULL the recorded facts. Amounts are in '
    'seconds, billets or mm.';
-- A made-up plan to try things on.
--
-- Why every sample is feasible, with furnaces in turn too: no billet needs more than 182 minutes,
-- and each may stay for 190. Let all of them arrive, then charge one every 190 seconds and keep it
-- for 190 minutes. That fills the line's 60 places exactly, and the mill never waits 2 minutes.

CREATE FUNCTION reheat_sample_plan(
    billets int DEFAULT 82, cold_fraction float8 DEFAULT 0, pace_ratio float8 DEFAULT 1,
    seed bigint DEFAULT 0)
RETURNS bigint
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    start CONSTANT timestamptz := '2026-03-02 06:00+00'::timestamptz;
    problem text;
    new_plan bigint;
BEGIN
    problem := CASE WHEN billets IS NULL THEN 'billets'
                    WHEN cold_fraction IS NULL THEN 'cold_fraction'
                    WHEN pace_ratio IS NULL THEN 'pace_ratio'
                    WHEN seed IS NULL THEN 'seed' END;
    IF problem IS NOT NULL THEN
        RAISE null_value_not_allowed USING MESSAGE = problem || ' must not be null';
    END IF;
    IF billets > 20000 THEN
        RAISE program_limit_exceeded USING
            MESSAGE = format('cannot make a plan of %s billets: the limit is 20000', billets);
    END IF;
    problem := CASE WHEN billets < 0
                    THEN format('billets must be from 0 to 20000, but is %s', billets)
                    WHEN cold_fraction NOT BETWEEN 0 AND 1
                    THEN format('cold_fraction must be from 0 to 1, but is %s', cold_fraction)
                    WHEN pace_ratio NOT BETWEEN 0.01 AND 10
                    THEN format('pace_ratio must be from 0.01 to 10, but is %s', pace_ratio) END;
    IF problem IS NOT NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = problem;
    END IF;

    -- Looking first lets a role that may not edit lines use a sample line that is there.
    IF NOT EXISTS (SELECT FROM @extschema@.reheat_line WHERE line_id = 'sample') THEN
        INSERT INTO @extschema@.reheat_line
            (line_id, charge_transfer, discharge_transfer, rolling_time)
        VALUES ('sample', '30 s', '45 s', '2 min')
        ON CONFLICT DO NOTHING;
    END IF;
    IF NOT EXISTS (SELECT FROM @extschema@.reheat_furnace WHERE line_id = 'sample') THEN
        INSERT INTO @extschema@.reheat_furnace (line_id, furnace_id, capacity, min_charge_gap)
        SELECT 'sample', 'F' || k, 20, '60 s' FROM generate_series(1, 3) k
        ON CONFLICT DO NOTHING;
    END IF;
    INSERT INTO @extschema@.reheat_plan (line_id, name, starts_at)
    VALUES ('sample',
            format('sample: %s billets, cold %s, pace %s, seed %s',
                   billets, cold_fraction, pace_ratio, seed),
            start)
    RETURNING plan_id INTO new_plan;

    -- Chance comes from hashes, which are the same everywhere and leave random() alone. Each
    -- choice takes its own ten bits.
    WITH drawn AS (
        SELECT seq, hashint8extended(seq, seed) AS own FROM generate_series(1, billets) seq
    ), in_lots AS (
        -- A lot is a run of about six slabs of one grade and section, from one heat.
        SELECT *, max(CASE WHEN (own & 1023) % 6 = 0 THEN seq ELSE 1 END) OVER (ORDER BY seq) AS lot
        FROM drawn
    ), sized AS (
        SELECT seq, own, shared,
               (ARRAY['DC01', 'S235', 'S355', 'X65'])[1 + (shared & 3)] AS grade,
               (ARRAY[1230, 1200, 1220, 1180])[1 + (shared & 3)] AS target_temp_c,
               210 + 20 * ((shared >> 10 & 1023) % 3) AS thickness_mm,
               -- The mill rolls from wide to narrow, and then begins again.
               1700 - 10 * ((lot - 1) % 110 / 2 + (shared >> 20 & 1023) % 7) AS width_mm,
               8000 + 100 * ((own >> 10 & 1023) % 31) AS length_mm,
               102 + (own >> 20 & 1023) % 37 AS rolling_s,
               row_number() OVER (ORDER BY shared >> 30, seq)
                   > round(cold_fraction * billets) AS hot
        FROM in_lots, hashint8extended(-lot, seed) AS shared
    ), cast_in_turn AS (
        SELECT *,
               CASE WHEN hot THEN 620 + (shared >> 30 & 1023) % 181 + (own >> 30 & 1023) % 51 - 25
               END AS arrival_temp_c,
               count(*) FILTER (WHERE hot) OVER (ORDER BY seq) - 1 AS cast_before,
               count(*) FILTER (WHERE hot) OVER () - 1 AS gaps,
               pace_ratio * avg(rolling_s) OVER ()::float8 AS gap_s,
               min(seq) FILTER (WHERE hot) OVER () AS first_hot
        FROM sized
    ), timed AS (
        SELECT *,
               -- Casting starts in time to follow any cold slabs at the head of the plan. Slabs
               -- come up to two minutes off their turn, but for the first and the last.
               CASE WHEN first_hot = 1 THEN 0 ELSE 5000 + 120 * first_hot END
                   + CASE WHEN cast_before IN (0, gaps) THEN cast_before * gap_s
                          ELSE least(gaps * gap_s,
                                     greatest(0, cast_before * gap_s
                                                 + (own >> 40 & 1023) % 241 - 120))
                     END AS arrival_s,
               30 * ceil(thickness_mm * (43 - 0.032 * coalesce(arrival_temp_c, 25))
                         * (target_temp_c - 200) / 1000 / 30) AS heating_s
        FROM cast_in_turn
    )
    INSERT INTO @extschema@.reheat_billet
        (plan_id, seq, billet_id, grade, thickness_mm, width_mm, length_mm, mass_kg, arrives_at,
         arrival_temp_c, target_temp_c, heating_time, max_residence, rolling_time)
    SELECT new_plan, seq, 'S' || lpad(seq::text, 5, '0'), grade, thickness_mm, width_mm, length_mm,
           round(thickness_mm * width_mm * length_mm * 7850e-9),
           CASE WHEN hot THEN start + make_interval(secs => round(arrival_s)) END,
           arrival_temp_c, target_temp_c, make_interval(secs => heating_s),
           make_interval(secs => greatest(heating_s + 7200, 190 * 60)),
           make_interval(secs => rolling_s)
    FROM timed;
    RETURN new_plan;
END
$$;
COMMENT ON FUNCTION reheat_sample_plan IS
    'Inserts a feasible made-up plan on the line "sample" and returns its plan_id. cold_fraction '
    'is the share of slabs from the yard, and pace_ratio the mean gap between arrivals / the mean '
    'rolling time.';
-- Moving history out of a running plan.

CREATE FUNCTION reheat_split(plan_id bigint, before timestamptz) RETURNS bigint
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp SET TimeZone = 'UTC' AS $$
DECLARE
    running @extschema@.reheat_plan;
    closed @extschema@.reheat_plan;
    line @extschema@.reheat_line;
    last_charge timestamptz;
    last_discharge timestamptz;
    horizon timestamptz;
    cut timestamptz;
    new_start timestamptz;
BEGIN
    IF plan_id IS NULL OR before IS NULL THEN
        RAISE null_value_not_allowed USING
            MESSAGE = CASE WHEN plan_id IS NULL THEN 'plan_id' ELSE 'before' END
                      || ' must not be null';
    END IF;
    SELECT * INTO running FROM @extschema@.reheat_plan p
    WHERE p.plan_id = reheat_split.plan_id FOR UPDATE;
    IF NOT FOUND THEN
        RAISE no_data_found USING MESSAGE = format('plan %s does not exist', plan_id);
    END IF;
    SELECT * INTO line FROM @extschema@.reheat_line l WHERE l.line_id = running.line_id;
    IF NOT FOUND THEN
        RAISE no_data_found USING MESSAGE =
            format('plan %s is on line "%s", which does not exist', plan_id, running.line_id);
    END IF;

    -- Nothing new happens before the latest fact. A finished billet stays while a gap that counts
    -- from it reaches past that. So do the last discharge, which the mill's rules count from, and
    -- the last charge, which furnaces in turn go on from. Whatever left after one of these stays
    -- too, so that both plans hold an unbroken stretch of history.
    SELECT max(b.charged_at), max(b.discharged_at) INTO last_charge, last_discharge
    FROM @extschema@.reheat_billet b WHERE b.plan_id = running.plan_id;
    horizon := least(before, greatest(last_charge, last_discharge));
    SELECT least(before, min(b.discharged_at)) INTO cut
    FROM @extschema@.reheat_billet b
    LEFT JOIN @extschema@.reheat_furnace f
        ON f.line_id = running.line_id AND f.furnace_id = b.charged_furnace_id
    WHERE b.plan_id = running.plan_id
      AND (b.discharged_at = last_discharge OR b.charged_at = last_charge
           OR b.discharged_at + line.discharge_transfer > horizon
           OR b.charged_at + line.charge_transfer + f.min_charge_gap + f.mix_gap > horizon);
    IF NOT EXISTS (SELECT FROM @extschema@.reheat_billet b
                   WHERE b.plan_id = running.plan_id AND b.discharged_at < cut) THEN
        RETURN NULL;
    END IF;

    -- The whole row is copied, with any columns that a user has added.
    closed := running;
    closed.plan_id := @extschema@.reheat__next_plan_id();
    closed.name := format('%s, until %s', coalesce(left(running.name, 900), 'plan ' || plan_id),
                          to_char(cut, 'YYYY-MM-DD HH24:MI:SS TZ'));
    closed.auto_refresh := false;
    INSERT INTO @extschema@.reheat_plan SELECT (closed).*;
    UPDATE @extschema@.reheat_billet b SET plan_id = closed.plan_id
    WHERE b.plan_id = running.plan_id AND b.discharged_at < cut;

    -- The start moves up, or the plan would outgrow the limit of a year and go on paying holding
    -- fuel for the past. It stays a transfer short of every charge, recorded or to come.
    SELECT date_trunc('second', least(horizon, min(b.charged_at)) - line.charge_transfer)
    INTO new_start
    FROM @extschema@.reheat_billet b WHERE b.plan_id = running.plan_id;
    IF new_start > running.starts_at THEN
        -- A warm billet in the yard has been cooling since the old start.
        UPDATE @extschema@.reheat_billet b SET arrives_at = running.starts_at
        WHERE b.plan_id = running.plan_id
          AND b.arrives_at IS NULL AND b.arrival_temp_c > line.ambient_temp_c;
        UPDATE @extschema@.reheat_plan p SET starts_at = new_start
        WHERE p.plan_id = running.plan_id;
    END IF;
    RETURN closed.plan_id;
END
$$;
COMMENT ON FUNCTION reheat_split IS
    'Moves the billets that were discharged before an instant to a new, closed plan, but for those '
    'that still bind the rest. Returns the new plan_id, or NULL if nothing can move.';
-- How a search goes, and how its result depends on the weights of matching.

CREATE TYPE reheat_convergence_row AS (
    generation int,
    evaluations bigint,
    objective_value float8,
    fuel_m3 float8,
    mu1 float8,
    mu2 float8
);
COMMENT ON TYPE reheat_convergence_row IS
    'The best schedule that a search had found by the end of one generation.';
COMMENT ON COLUMN reheat_convergence_row.generation IS
    'Number of the generation; 0 is the first population.';
COMMENT ON COLUMN reheat_convergence_row.evaluations IS
    'Number of candidate schedules scored so far.';
COMMENT ON COLUMN reheat_convergence_row.objective_value IS
    'The objective: GJ, money, tonnes of CO2, seconds, or for matching a pure number.';
COMMENT ON COLUMN reheat_convergence_row.fuel_m3 IS 'Its fuel, in normal m3.';
COMMENT ON COLUMN reheat_convergence_row.mu1 IS 'Its total residence over total heating time.';
COMMENT ON COLUMN reheat_convergence_row.mu2 IS 'Its total wait over total heating time.';

CREATE FUNCTION reheat_convergence(
    plan_id bigint, objective text DEFAULT 'fuel', algorithm text DEFAULT 'de_tabu',
    seed bigint DEFAULT 0, time_limit interval DEFAULT NULL, as_of timestamptz DEFAULT NULL,
    options jsonb DEFAULT '{}')
RETURNS SETOF reheat_convergence_row
LANGUAGE c VOLATILE COST 10000 ROWS 200 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION reheat_convergence IS
    'Solves as reheat_schedule does, and gives a row for each generation. Fuel is in normal m3.';

CREATE TYPE reheat_sensitivity_row AS (
    c1 float8,
    c2 float8,
    fuel_m3 float8,
    mu1 float8,
    mu2 float8
);
COMMENT ON TYPE reheat_sensitivity_row IS
    'The best schedule found for one pair of weights of the objective matching.';
COMMENT ON COLUMN reheat_sensitivity_row.c1 IS 'The weight of mu1, from 0 to 1.';
COMMENT ON COLUMN reheat_sensitivity_row.c2 IS 'The weight of mu2, from 0 to 1.';
COMMENT ON COLUMN reheat_sensitivity_row.fuel_m3 IS 'Its fuel, in normal m3.';
COMMENT ON COLUMN reheat_sensitivity_row.mu1 IS 'Its total residence over total heating time.';
COMMENT ON COLUMN reheat_sensitivity_row.mu2 IS 'Its total wait over total heating time.';

CREATE FUNCTION reheat_sensitivity(
    plan_id bigint, step float8 DEFAULT 0.1, algorithm text DEFAULT 'de_tabu',
    seed bigint DEFAULT 0, time_limit interval DEFAULT NULL, as_of timestamptz DEFAULT NULL,
    options jsonb DEFAULT '{}')
RETURNS SETOF reheat_sensitivity_row
LANGUAGE c VOLATILE COST 1000000 ROWS 120 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION reheat_sensitivity IS
    'Solves for the objective matching with each pair of weights from 0 to 1 but (0, 0). One '
    'time_limit covers them all. Fuel is in normal m3.';
-- The conduction model, and what it and the tables make of a plan's billets.

CREATE TYPE reheat_curve_row AS (
    elapsed interval,
    surface_c float8,
    core_c float8,
    mean_c float8
);
COMMENT ON TYPE reheat_curve_row IS 'A billet''s temperatures at one moment.';
COMMENT ON COLUMN reheat_curve_row.elapsed IS 'Time from the start.';
COMMENT ON COLUMN reheat_curve_row.surface_c IS 'Temperature in the middle of a broad face, deg C.';
COMMENT ON COLUMN reheat_curve_row.core_c IS 'Temperature at the centre, deg C.';
COMMENT ON COLUMN reheat_curve_row.mean_c IS 'Temperature of the mean enthalpy, deg C.';

CREATE FUNCTION reheat_heating_time(
    thickness_mm float8, charge_temp_c float8, target_temp_c float8 DEFAULT 1200,
    furnace_temp_c float8 DEFAULT 1280, absorption float8 DEFAULT 0.7,
    width_mm float8 DEFAULT NULL, steel text DEFAULT 'carbon')
RETURNS interval
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100000 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION reheat_heating_time IS
    'The time until a billet''s core reaches the target in a furnace at one temperature. Sizes are '
    'in mm and temperatures in deg C; no width means a wide slab.';

CREATE FUNCTION reheat_heating_curve(
    thickness_mm float8, charge_temp_c float8, zone_temps_c float8[], zone_times interval[],
    absorption float8 DEFAULT 0.7, width_mm float8 DEFAULT NULL, steel text DEFAULT 'carbon')
RETURNS SETOF reheat_curve_row
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100000 ROWS 200 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION reheat_heating_curve IS
    'A billet''s temperatures each minute on its way through the zones. Sizes are in mm and '
    'temperatures in deg C; no width means a wide slab.';

CREATE FUNCTION reheat_cooling_curve(
    thickness_mm float8, arrival_temp_c float8, wait interval, ambient_temp_c float8 DEFAULT 25,
    cooling_factor float8 DEFAULT 1, width_mm float8 DEFAULT NULL, length_mm float8 DEFAULT NULL,
    steel text DEFAULT 'carbon')
RETURNS SETOF reheat_curve_row
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100000 ROWS 200 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION reheat_cooling_curve IS
    'A waiting billet''s temperatures each minute, by the conduction model. Sizes are in mm and '
    'temperatures in deg C; a size that is not given is endless.';

CREATE TYPE reheat_billet_heating_row AS (
    seq int,
    billet_id text,
    furnace_id text,
    steel text,
    target_temp_c float8,
    wait interval,
    charge_temp_c float8,
    heating_time interval,
    source text,
    standard_min_temp_c float8
);
COMMENT ON TYPE reheat_billet_heating_row IS
    'The heating time of one billet in one furnace, and where it comes from.';
COMMENT ON COLUMN reheat_billet_heating_row.seq IS 'The billet''s place in the rolling order.';
COMMENT ON COLUMN reheat_billet_heating_row.billet_id IS 'The billet.';
COMMENT ON COLUMN reheat_billet_heating_row.furnace_id IS
    'A furnace that it may enter, or the one that it is recorded in.';
COMMENT ON COLUMN reheat_billet_heating_row.steel IS 'carbon or stainless.';
COMMENT ON COLUMN reheat_billet_heating_row.target_temp_c IS
    'Its own target, else its grade''s, else 1200, deg C.';
COMMENT ON COLUMN reheat_billet_heating_row.wait IS
    'Time from arrival to charging: the recorded one, else the one asked for.';
COMMENT ON COLUMN reheat_billet_heating_row.charge_temp_c IS 'Mean temperature after that wait, deg C.';
COMMENT ON COLUMN reheat_billet_heating_row.heating_time IS
    'Least time in the furnace after that wait.';
COMMENT ON COLUMN reheat_billet_heating_row.source IS
    'Where that time comes from: billet, standard, zones or furnace_temp.';
COMMENT ON COLUMN reheat_billet_heating_row.standard_min_temp_c IS
    'Coldest charge for which its time is a standard one, deg C. NULL if it never is.';

CREATE FUNCTION reheat_billet_heating(plan_id bigint, wait interval DEFAULT '0')
RETURNS SETOF reheat_billet_heating_row
LANGUAGE c VOLATILE COST 100000 ROWS 600 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION reheat_billet_heating IS
    'Each billet''s heating time in each furnace after a wait, and where it comes from. '
    'Temperatures are in deg C.';
-- Common fuel gases. All but the heat capacities are computed from NASA's polynomials, for the
-- compositions in ORNL's MEASUR. The heat capacities are typical values between 0 and 300 deg C.

CREATE VIEW reheat_fuel_gas
    (gas, fuel_lhv_kj_m3, air_demand_m3, least_flue_volume_m3, co2_kg_gj, fuel_heat_capacity) AS
VALUES ('natural_gas', 36612::float8, 9.73::float8, 10.77::float8, 56.0::float8, 1.90::float8),
       ('coke_oven_gas', 21391, 5.37, 6.12, 48.6, 1.60),
       ('blast_furnace_gas', 3236, 0.62, 1.49, 229, 1.40),
       ('hydrogen', 10789, 2.39, 2.89, 0, 1.30);

COMMENT ON VIEW reheat_fuel_gas IS 'The gases that reheat_set_fuel_gas knows, per normal m3.';
COMMENT ON COLUMN reheat_fuel_gas.gas IS 'The gas, as reheat_set_fuel_gas names it.';
COMMENT ON COLUMN reheat_fuel_gas.fuel_lhv_kj_m3 IS 'Lower heating value, kJ/m3.';
COMMENT ON COLUMN reheat_fuel_gas.air_demand_m3 IS 'Air that burns it exactly, m3 per m3 of fuel.';
COMMENT ON COLUMN reheat_fuel_gas.least_flue_volume_m3 IS
    'Flue gas when it burns in exactly that air, m3 per m3 of fuel.';
COMMENT ON COLUMN reheat_fuel_gas.co2_kg_gj IS 'CO2 in its flue gas, kg/GJ.';
COMMENT ON COLUMN reheat_fuel_gas.fuel_heat_capacity IS 'Mean heat capacity, kJ/m3/K.';

CREATE FUNCTION reheat_set_fuel_gas(
    line_id text, furnace_id text, natural_gas float8 DEFAULT 0, coke_oven_gas float8 DEFAULT 0,
    blast_furnace_gas float8 DEFAULT 0, hydrogen float8 DEFAULT 0, air_ratio float8 DEFAULT NULL)
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    gases CONSTANT text[] := ARRAY['natural_gas', 'coke_oven_gas', 'blast_furnace_gas', 'hydrogen'];
    parts CONSTANT float8[] := ARRAY[natural_gas, coke_oven_gas, blast_furnace_gas, hydrogen];
    ratio float8;
    mix record;
BEGIN
    IF line_id IS NULL OR furnace_id IS NULL THEN
        RAISE null_value_not_allowed USING MESSAGE = 'line_id and furnace_id must not be null';
    END IF;
    FOR i IN 1 .. cardinality(gases) LOOP
        IF parts[i] IS NULL THEN
            RAISE null_value_not_allowed USING MESSAGE = gases[i] || ' must not be null';
        ELSIF parts[i] <> 0 AND parts[i] NOT BETWEEN 1e-9 AND 1e9 THEN
            RAISE invalid_parameter_value USING
                MESSAGE = format('%s must be 0 or from 1e-9 to 1e9, but is %s', gases[i], parts[i]);
        END IF;
    END LOOP;
    IF 0 = ALL (parts) THEN
        RAISE invalid_parameter_value USING
            MESSAGE = 'no gas is given',
            HINT = 'Give parts by volume, as in natural_gas => 1, or in coke_oven_gas => 40, '
                   'blast_furnace_gas => 60.';
    END IF;

    SELECT coalesce(reheat_set_fuel_gas.air_ratio, f.air_ratio) INTO ratio
    FROM @extschema@.reheat_furnace f
    WHERE f.line_id = reheat_set_fuel_gas.line_id AND f.furnace_id = reheat_set_fuel_gas.furnace_id
    FOR UPDATE;
    IF NOT FOUND THEN
        RAISE no_data_found USING
            MESSAGE = format('line "%s" has no furnace "%s"', line_id, furnace_id);
    ELSIF ratio NOT BETWEEN 1 AND 100 THEN
        RAISE invalid_parameter_value USING
            MESSAGE = format('air_ratio must be from 1 to 100, but is %s', ratio),
            DETAIL = 'The flue volume is that of complete combustion.',
            HINT = 'Pass the air ratio too, as in air_ratio => 1.1.';
    END IF;

    -- All is per m3 and so mixes by volume, but for CO2, which is per GJ and mixes by heat.
    SELECT sum(part * g.fuel_lhv_kj_m3) / sum(part) AS lhv,
           sum(part * g.air_demand_m3) / sum(part) AS air,
           sum(part * g.least_flue_volume_m3) / sum(part) AS least_flue,
           sum(part * g.fuel_heat_capacity) / sum(part) AS heat_capacity,
           sum(part * g.fuel_lhv_kj_m3 * g.co2_kg_gj) / sum(part * g.fuel_lhv_kj_m3) AS co2
    INTO mix
    FROM unnest(gases, parts) AS given (gas, part) JOIN @extschema@.reheat_fuel_gas g USING (gas);

    UPDATE @extschema@.reheat_furnace f
    SET fuel_lhv_kj_m3 = mix.lhv, air_demand_m3 = mix.air, air_ratio = ratio,
        flue_volume_m3 = mix.least_flue + (ratio - 1) * mix.air,
        fuel_heat_capacity = mix.heat_capacity, co2_kg_gj = mix.co2
    WHERE f.line_id = reheat_set_fuel_gas.line_id AND f.furnace_id = reheat_set_fuel_gas.furnace_id;
END
$$;
COMMENT ON FUNCTION reheat_set_fuel_gas IS
    'Sets a furnace''s heating value, air demand, flue volume, fuel heat capacity and CO2 to those '
    'of a gas or a mix, given in parts by volume. Without air_ratio the furnace keeps its own.';

-- Stored runs. A run copies all that is needed to show it, so nothing here refers to the input
-- tables, and a run outlives its plan. As with the inputs, there are no foreign keys and no
-- triggers on insert, because pg_restore loads an extension's tables in any order.

CREATE TABLE reheat_run (
    run_id             bigint GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY,
    created_at         timestamptz NOT NULL DEFAULT clock_timestamp(),
    plan_id            bigint NOT NULL,
    objective          text NOT NULL,
    algorithm          text NOT NULL,
    seed               bigint NOT NULL,
    time_limit         interval,
    as_of              timestamptz,
    options            jsonb NOT NULL,
    publish            boolean NOT NULL,

    billets            integer NOT NULL,
    mass_t             float8,
    furnaces_used      integer,
    fuel_m3            float8,
    energy_gj          float8,
    gj_per_t           float8,
    co2_t              float8,
    cost               float8,
    mu1                float8,
    mu2                float8,
    pace_ratio         float8,
    makespan           interval,
    mill_idle          interval,
    baseline_fuel_m3   float8,
    baseline_energy_gj float8,
    saving_percent     float8,
    floor_energy_gj    float8,
    objective_value    float8,
    status             text NOT NULL,
    overrun            interval,
    warnings           text[],
    stop_reason        text,
    evaluations        bigint,
    elapsed            interval,

    baseline_co2_t     float8,
    baseline_cost      float8,
    baseline_mu1       float8,
    baseline_mu2       float8,
    plan_name          text,
    line_id            text NOT NULL,
    starts_at          timestamptz NOT NULL,
    ends_at            timestamptz NOT NULL,
    charge_transfer    interval NOT NULL,
    discharge_transfer interval NOT NULL,
    ambient_temp_c     float8 NOT NULL,
    cooling_model      text NOT NULL,
    under_way          boolean NOT NULL,
    next_event_at      timestamptz,
    input_digest       bytea NOT NULL
);

CREATE INDEX reheat_run_published_idx ON reheat_run (plan_id, run_id) WHERE publish;

COMMENT ON TABLE reheat_run IS
    'A stored schedule: the arguments that made it, its summary, and what its plan and line then '
    'were.';
COMMENT ON COLUMN reheat_run.run_id IS 'Identifies the run. A later run has a higher number.';
COMMENT ON COLUMN reheat_run.created_at IS 'The instant at which the run was stored.';
COMMENT ON COLUMN reheat_run.plan_id IS
    'The plan that was solved. It may since have been changed or deleted.';
COMMENT ON COLUMN reheat_run.objective IS 'What was minimised.';
COMMENT ON COLUMN reheat_run.algorithm IS 'The algorithm that searched.';
COMMENT ON COLUMN reheat_run.seed IS 'The seed of the search.';
COMMENT ON COLUMN reheat_run.time_limit IS
    'The time that the search was given; NULL if it stopped on a count of work.';
COMMENT ON COLUMN reheat_run.as_of IS
    'Nothing new happens before this instant: the argument, or else the latest recorded fact; '
    'NULL if there was neither.';
COMMENT ON COLUMN reheat_run.options IS 'The options of the search, as a JSON object.';
COMMENT ON COLUMN reheat_run.publish IS
    'Whether the run can be its plan''s current one; false for a what-if.';
COMMENT ON COLUMN reheat_run.billets IS 'The number of billets.';
COMMENT ON COLUMN reheat_run.mass_t IS 'The mass of the billets, in tonnes.';
COMMENT ON COLUMN reheat_run.furnaces_used IS 'The number of furnaces that heat a billet.';
COMMENT ON COLUMN reheat_run.fuel_m3 IS 'Modelled fuel, holding included, in normal m3.';
COMMENT ON COLUMN reheat_run.energy_gj IS 'The lower heating value of that fuel, in GJ.';
COMMENT ON COLUMN reheat_run.gj_per_t IS 'Energy for each tonne of steel, in GJ/t.';
COMMENT ON COLUMN reheat_run.co2_t IS 'CO2 from the fuel, in tonnes.';
COMMENT ON COLUMN reheat_run.cost IS
    'The cost of the fuel, in the currency of fuel_price_per_gj; NULL without prices.';
COMMENT ON COLUMN reheat_run.mu1 IS 'Total residence over total heating time, a ratio.';
COMMENT ON COLUMN reheat_run.mu2 IS 'Total wait over total heating time, a ratio.';
COMMENT ON COLUMN reheat_run.pace_ratio IS
    'The mean gap between arrivals over the mean rolling time, a ratio.';
COMMENT ON COLUMN reheat_run.makespan IS 'The time from starts_at to the last discharge.';
COMMENT ON COLUMN reheat_run.mill_idle IS 'The total time for which the mill waits for steel.';
COMMENT ON COLUMN reheat_run.baseline_fuel_m3 IS
    'Fuel with the furnaces taken in turn, in normal m3; NULL if that breaks a rule.';
COMMENT ON COLUMN reheat_run.baseline_energy_gj IS
    'Energy with the furnaces taken in turn, in GJ; NULL if that breaks a rule.';
COMMENT ON COLUMN reheat_run.saving_percent IS
    'Modelled energy saved over furnaces in turn, in percent.';
COMMENT ON COLUMN reheat_run.floor_energy_gj IS
    'No schedule of the plan burns less than this, in GJ.';
COMMENT ON COLUMN reheat_run.objective_value IS
    'The value of the objective, in the objective''s unit.';
COMMENT ON COLUMN reheat_run.status IS
    'feasible, or relaxed if a time limit of the plan is overrun.';
COMMENT ON COLUMN reheat_run.overrun IS 'The total time by which a relaxed schedule overruns.';
COMMENT ON COLUMN reheat_run.warnings IS 'The warnings of the call, one message each.';
COMMENT ON COLUMN reheat_run.stop_reason IS
    'Why the search ended: work_limit, time_limit or optimal.';
COMMENT ON COLUMN reheat_run.evaluations IS 'The number of schedules that the search priced.';
COMMENT ON COLUMN reheat_run.elapsed IS 'The time that solving took.';
COMMENT ON COLUMN reheat_run.baseline_co2_t IS
    'CO2 with the furnaces taken in turn, in tonnes; NULL if that breaks a rule.';
COMMENT ON COLUMN reheat_run.baseline_cost IS
    'Cost with the furnaces taken in turn, in the currency of fuel_price_per_gj; NULL if that '
    'breaks a rule, or without prices.';
COMMENT ON COLUMN reheat_run.baseline_mu1 IS
    'The ratio mu1 with the furnaces taken in turn; NULL if that breaks a rule.';
COMMENT ON COLUMN reheat_run.baseline_mu2 IS
    'The ratio mu2 with the furnaces taken in turn; NULL if that breaks a rule.';
COMMENT ON COLUMN reheat_run.plan_name IS 'The name that the plan had.';
COMMENT ON COLUMN reheat_run.line_id IS 'The line that the plan was on.';
COMMENT ON COLUMN reheat_run.starts_at IS
    'The instant at which the plan starts, or its first recorded charge if that is earlier.';
COMMENT ON COLUMN reheat_run.ends_at IS
    'The instant at which the last billet has been rolled; starts_at if there are no billets.';
COMMENT ON COLUMN reheat_run.charge_transfer IS
    'The line''s time from a billet''s arrival to a furnace.';
COMMENT ON COLUMN reheat_run.discharge_transfer IS 'The line''s time from a furnace to the mill.';
COMMENT ON COLUMN reheat_run.ambient_temp_c IS 'The line''s ambient temperature, in deg C.';
COMMENT ON COLUMN reheat_run.cooling_model IS
    'How waiting billets were taken to cool: exponential or conduction.';
COMMENT ON COLUMN reheat_run.under_way IS
    'Whether the plan had a recorded fact and a billet that was not yet discharged.';
COMMENT ON COLUMN reheat_run.next_event_at IS
    'The instant of the first charge or discharge that is planned and not recorded; NULL if all '
    'are recorded.';
COMMENT ON COLUMN reheat_run.input_digest IS
    'A digest of the inputs that were solved, from which is_stale is worked out.';

CREATE TABLE reheat_run_billet (
    run_id             bigint NOT NULL,
    rolling_seq        integer NOT NULL,
    seq                integer NOT NULL,
    billet_id          text NOT NULL,
    furnace_id         text NOT NULL,
    furnace_seq        integer NOT NULL,
    charge_at          timestamptz NOT NULL,
    discharge_at       timestamptz NOT NULL,
    wait               interval NOT NULL,
    residence          interval NOT NULL,
    heating_time       interval NOT NULL,
    charge_temp_c      float8 NOT NULL,
    fuel_m3            float8 NOT NULL,
    energy_gj          float8 NOT NULL,

    grade              text,
    thickness_mm       float8 NOT NULL,
    width_mm           float8 NOT NULL,
    length_mm          float8 NOT NULL,
    mass_kg            float8 NOT NULL,
    arrives_at         timestamptz,
    arrival_temp_c     float8 NOT NULL,
    target_temp_c      float8 NOT NULL,
    max_residence      interval NOT NULL,
    rolling_time       interval NOT NULL,
    pause_after        interval NOT NULL,
    due_at             timestamptz,
    charge_recorded    boolean NOT NULL,
    discharge_recorded boolean NOT NULL,
    PRIMARY KEY (run_id, rolling_seq)
);

COMMENT ON TABLE reheat_run_billet IS
    'The rows of a stored schedule, each with what its billet then was.';
COMMENT ON COLUMN reheat_run_billet.run_id IS 'The run.';
COMMENT ON COLUMN reheat_run_billet.rolling_seq IS
    'The billet''s place at the mill: 1, 2 and so on. It follows seq unless recorded facts forced '
    'another order.';
COMMENT ON COLUMN reheat_run_billet.seq IS 'The billet''s seq in the plan.';
COMMENT ON COLUMN reheat_run_billet.billet_id IS 'The billet.';
COMMENT ON COLUMN reheat_run_billet.furnace_id IS 'The furnace that heats it.';
COMMENT ON COLUMN reheat_run_billet.furnace_seq IS
    'Its place in that furnace''s charge list: 1, 2 and so on.';
COMMENT ON COLUMN reheat_run_billet.charge_at IS 'The instant at which it enters the furnace.';
COMMENT ON COLUMN reheat_run_billet.discharge_at IS 'The instant at which it leaves the furnace.';
COMMENT ON COLUMN reheat_run_billet.wait IS 'The time from its arrival to its charge.';
COMMENT ON COLUMN reheat_run_billet.residence IS 'The time from its charge to its discharge.';
COMMENT ON COLUMN reheat_run_billet.heating_time IS
    'The least time that it must stay, given or derived.';
COMMENT ON COLUMN reheat_run_billet.charge_temp_c IS 'Its temperature when charged, in deg C.';
COMMENT ON COLUMN reheat_run_billet.fuel_m3 IS
    'Its own fuel and its share of standing and holding fuel, in normal m3.';
COMMENT ON COLUMN reheat_run_billet.energy_gj IS 'The lower heating value of that fuel, in GJ.';
COMMENT ON COLUMN reheat_run_billet.grade IS 'Its steel grade.';
COMMENT ON COLUMN reheat_run_billet.thickness_mm IS 'Its thickness, in mm.';
COMMENT ON COLUMN reheat_run_billet.width_mm IS 'Its width, in mm.';
COMMENT ON COLUMN reheat_run_billet.length_mm IS 'Its length, in mm.';
COMMENT ON COLUMN reheat_run_billet.mass_kg IS 'Its mass, given or from its size, in kg.';
COMMENT ON COLUMN reheat_run_billet.arrives_at IS
    'The instant at which it arrives; NULL if it was in the yard. Either way, it waits from '
    'charge_at - wait.';
COMMENT ON COLUMN reheat_run_billet.arrival_temp_c IS 'Its temperature on arrival, in deg C.';
COMMENT ON COLUMN reheat_run_billet.target_temp_c IS 'Its temperature at discharge, in deg C.';
COMMENT ON COLUMN reheat_run_billet.max_residence IS
    'The longest time that it may stay, given or derived.';
COMMENT ON COLUMN reheat_run_billet.rolling_time IS 'The time for which it occupies the mill.';
COMMENT ON COLUMN reheat_run_billet.pause_after IS 'The time for which the mill pauses after it.';
COMMENT ON COLUMN reheat_run_billet.due_at IS
    'The instant by which it should be discharged, if there is one.';
COMMENT ON COLUMN reheat_run_billet.charge_recorded IS 'Whether charge_at is a recorded fact.';
COMMENT ON COLUMN reheat_run_billet.discharge_recorded IS
    'Whether discharge_at is a recorded fact.';

CREATE TABLE reheat_run_furnace (
    run_id          bigint NOT NULL,
    furnace_id      text NOT NULL,
    capacity        integer NOT NULL,
    billets         integer NOT NULL,
    mass_t          float8 NOT NULL,
    span            interval NOT NULL,
    fuel_m3         float8 NOT NULL,
    holding_fuel_m3 float8 NOT NULL,
    energy_gj       float8 NOT NULL,
    settings        jsonb NOT NULL,
    PRIMARY KEY (run_id, furnace_id)
);

COMMENT ON TABLE reheat_run_furnace IS
    'What each furnace of the line does in a stored run, unused furnaces too.';
COMMENT ON COLUMN reheat_run_furnace.run_id IS 'The run.';
COMMENT ON COLUMN reheat_run_furnace.furnace_id IS 'The furnace.';
COMMENT ON COLUMN reheat_run_furnace.capacity IS 'The number of billets that it could hold.';
COMMENT ON COLUMN reheat_run_furnace.billets IS 'The number of billets that it heats.';
COMMENT ON COLUMN reheat_run_furnace.mass_t IS 'Their mass, in tonnes.';
COMMENT ON COLUMN reheat_run_furnace.span IS
    'The time from its first charge to its last discharge, less its outages.';
COMMENT ON COLUMN reheat_run_furnace.fuel_m3 IS
    'All the fuel that it burns, holding included, in normal m3.';
COMMENT ON COLUMN reheat_run_furnace.holding_fuel_m3 IS
    'The part of that fuel that keeps it hot outside its span, in normal m3.';
COMMENT ON COLUMN reheat_run_furnace.energy_gj IS 'The lower heating value of all its fuel, in GJ.';
COMMENT ON COLUMN reheat_run_furnace.settings IS
    'Its row of reheat_furnace when the run was stored, as a JSON object.';

CREATE TABLE reheat_run_heat (
    run_id     bigint NOT NULL,
    furnace_id text NOT NULL,
    term_seq   integer NOT NULL,
    side       text NOT NULL,
    term       text NOT NULL,
    energy_gj  float8 NOT NULL,
    PRIMARY KEY (run_id, furnace_id, term_seq)
);

COMMENT ON TABLE reheat_run_heat IS
    'The terms of each furnace''s heat balance in a stored run. Read them with '
    'reheat_heat_balance.';
COMMENT ON COLUMN reheat_run_heat.run_id IS 'The run.';
COMMENT ON COLUMN reheat_run_heat.furnace_id IS 'The furnace.';
COMMENT ON COLUMN reheat_run_heat.term_seq IS
    'The term''s place in the balance: 1 to 5 flow in, 6 to 13 flow out.';
COMMENT ON COLUMN reheat_run_heat.side IS 'in or out.';
COMMENT ON COLUMN reheat_run_heat.term IS 'The name of the term.';
COMMENT ON COLUMN reheat_run_heat.energy_gj IS 'Its heat over the whole run, in GJ.';

CREATE TABLE reheat_run_window (
    run_id     bigint NOT NULL,
    window_seq integer NOT NULL,
    furnace_id text,
    starts_at  timestamptz NOT NULL,
    ends_at    timestamptz NOT NULL,
    reason     text,
    PRIMARY KEY (run_id, window_seq)
);

COMMENT ON TABLE reheat_run_window IS
    'The mill stops and furnace outages that overlap a stored run, as they were entered.';
COMMENT ON COLUMN reheat_run_window.run_id IS 'The run.';
COMMENT ON COLUMN reheat_run_window.window_seq IS
    'The window''s place in order of time: 1, 2 and so on.';
COMMENT ON COLUMN reheat_run_window.furnace_id IS 'The furnace that is out; NULL for a mill stop.';
COMMENT ON COLUMN reheat_run_window.starts_at IS 'The instant at which the window opens.';
COMMENT ON COLUMN reheat_run_window.ends_at IS 'The instant at which it closes.';
COMMENT ON COLUMN reheat_run_window.reason IS 'Why, in the plant''s words.';

SELECT pg_catalog.pg_extension_config_dump('reheat_run', '');
SELECT pg_catalog.pg_extension_config_dump('reheat_run_run_id_seq', '');
SELECT pg_catalog.pg_extension_config_dump('reheat_run_billet', '');
SELECT pg_catalog.pg_extension_config_dump('reheat_run_furnace', '');
SELECT pg_catalog.pg_extension_config_dump('reheat_run_heat', '');
SELECT pg_catalog.pg_extension_config_dump('reheat_run_window', '');

CREATE FUNCTION reheat__delete_run_parts() RETURNS trigger
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF TG_OP = 'TRUNCATE' THEN
        DELETE FROM @extschema@.reheat_run_billet;
        DELETE FROM @extschema@.reheat_run_furnace;
        DELETE FROM @extschema@.reheat_run_heat;
        DELETE FROM @extschema@.reheat_run_window;
    ELSE
        DELETE FROM @extschema@.reheat_run_billet WHERE run_id = OLD.run_id;
        DELETE FROM @extschema@.reheat_run_furnace WHERE run_id = OLD.run_id;
        DELETE FROM @extschema@.reheat_run_heat WHERE run_id = OLD.run_id;
        DELETE FROM @extschema@.reheat_run_window WHERE run_id = OLD.run_id;
    END IF;
    RETURN NULL;
END
$$;

COMMENT ON FUNCTION reheat__delete_run_parts() IS
    'Internal: removes the rows that belong to a deleted run.';

CREATE TRIGGER reheat__delete_parts AFTER DELETE ON reheat_run
FOR EACH ROW EXECUTE FUNCTION reheat__delete_run_parts();
CREATE TRIGGER reheat__truncate_parts AFTER TRUNCATE ON reheat_run
FOR EACH STATEMENT EXECUTE FUNCTION reheat__delete_run_parts();

-- Staleness. A run stores a digest of the inputs that it was solved from, taken in the snapshot in
-- which they were loaded. The run is stale when the inputs now give another digest. So writers pay
-- nothing, wait for nothing, and no order of commits can hide an edit.
--
-- Values are hashed as stored, never through their text, so no session setting plays a part. These
-- are the hash functions of hash partitioning, which PostgreSQL keeps from version to version.
-- Columns are listed one by one, which leaves out names, reasons and any column that a user adds.

CREATE FUNCTION reheat__input_digest(plan_id bigint, since timestamptz, until timestamptz)
RETURNS bytea LANGUAGE plpgsql STABLE STRICT PARALLEL SAFE
SET search_path = pg_catalog, pg_temp SET plan_cache_mode = force_generic_plan SET jit = off AS $$
DECLARE
    -- A stop soon after the last billet may have ruled out a slower schedule that burns less.
    horizon constant timestamptz := until + interval '24 hours';
    -- With a seed of 0, the number 0 would hash as NULL does.
    seed constant bigint := 1;
    the_line text;
    hashes bigint[];
    billets bigint[];
    grades text[];
    derives_heating boolean;
BEGIN
    SELECT p.line_id, ARRAY[hash_record_extended(ROW(
               p.line_id, p.starts_at, p.refresh_arguments, l.max_mill_idle, l.charge_transfer,
               l.discharge_transfer, l.ambient_temp_c, l.cooling_coefficient, l.cooling_model,
               l.rolling_time, l.max_overstay), seed)]
    INTO the_line, hashes
    FROM @extschema@.reheat_plan p LEFT JOIN @extschema@.reheat_line l USING (line_id)
    WHERE p.plan_id = reheat__input_digest.plan_id;

    SELECT array_agg(b.hash ORDER BY b.hash), array_agg(b.grade), bool_or(b.heating_time IS NULL)
    INTO billets, grades, derives_heating
    FROM (SELECT b.grade, b.heating_time, hash_record_extended(ROW(
                     b.seq, b.billet_id, b.grade, b.thickness_mm, b.width_mm, b.length_mm,
                     b.mass_kg, b.arrives_at, b.arrival_temp_c, b.cooling_factor, b.target_temp_c,
                     b.heating_time, b.max_residence, b.rolling_time, b.pause_after,
                     b.allowed_furnaces, b.not_before, b.due_at, b.charged_furnace_id,
                     b.charged_at, b.discharged_at), seed) AS hash
          FROM @extschema@.reheat_billet b WHERE b.plan_id = reheat__input_digest.plan_id) b;

    hashes := hashes || billets || ARRAY(
        SELECT hash_record_extended(ROW(
                   f.furnace_id, f.capacity, f.min_charge_gap, f.door_open_time,
                   f.hearth_length_mm, f.billet_gap_mm, f.mix_step_c, f.mix_gap,
                   f.holding_fraction, f.co2_kg_gj, f.fuel_price_per_gj, f.fuel_lhv_kj_m3,
                   f.fuel_temp_c, f.fuel_heat_capacity, f.unburnt_fraction, f.air_demand_m3,
                   f.air_ratio, f.air_temp_c, f.air_heat_capacity, f.flue_volume_m3,
                   f.flue_temp_c, f.flue_heat_capacity, f.flue_co_percent, f.scale_fraction,
                   f.furnace_temp_c, f.wall_area_m2, f.wall_thickness_mm,
                   f.wall_conductivity_w_mk, f.wall_surface_resistance, f.door_area_m2,
                   f.door_view_factor, f.escape_gas_m3_h, f.escape_gas_temp_c,
                   f.escape_gas_heat_capacity, f.water_flow_t_h, f.water_in_temp_c,
                   f.water_out_temp_c, f.steam_flow_t_h, f.steam_enthalpy_kj_kg,
                   f.steam_latent_kj_kg, f.steam_wetness_percent), seed)
        FROM @extschema@.reheat_furnace f WHERE f.line_id = the_line
        UNION ALL
        SELECT hash_record_extended(ROW(s.starts_at, s.ends_at), seed)
        FROM @extschema@.reheat_mill_stop s
        WHERE s.line_id = the_line AND s.ends_at > since AND s.starts_at < horizon
        UNION ALL
        SELECT hash_record_extended(ROW(o.furnace_id, o.starts_at, o.ends_at), seed)
        FROM @extschema@.reheat_outage o
        WHERE o.line_id = the_line AND o.ends_at > since AND o.starts_at < horizon
        UNION ALL
        SELECT hash_record_extended(ROW(g.grade, g.steel, g.target_temp_c), seed)
        FROM @extschema@.reheat_grade g WHERE g.grade IN (SELECT unnest(grades))
        ORDER BY 1);

    IF derives_heating THEN
        hashes := hashes || ARRAY(
            SELECT hash_record_extended(ROW(t.grade, t.min_thickness_mm, t.max_thickness_mm,
                                            t.min_charge_temp_c, t.heating_time), seed)
            FROM @extschema@.reheat_standard_heating_time t
            WHERE t.line_id = the_line AND t.grade IN (SELECT unnest(grades || '*'::text))
            UNION ALL
            SELECT hash_record_extended(ROW(z.furnace_id, z.seq, z.length_mm, z.temp_c,
                                            z.absorption), seed)
            FROM @extschema@.reheat_furnace_zone z WHERE z.line_id = the_line
            ORDER BY 1);
    END IF;
    RETURN sha256(array_send(coalesce(hashes, '{}')));
END
$$;

COMMENT ON FUNCTION reheat__input_digest(bigint, timestamptz, timestamptz) IS
    'Internal: a digest of all that decides a plan''s schedule between two instants.';

-- Storing a run. The library solves, and then runs one statement in the snapshot that it loaded the
-- plan from: reheat__store_run(..., reheat__read_run_inputs(...)). The inner one is STABLE, so it
-- reads in that snapshot too, whatever has been committed during the search.

CREATE TYPE reheat__run_inputs AS (
    plan_name text,
    input_digest bytea,
    furnace_settings jsonb,
    windows jsonb
);

COMMENT ON TYPE reheat__run_inputs IS 'Internal: what a run copies from the input tables.';
COMMENT ON COLUMN reheat__run_inputs.plan_name IS 'The name of the plan.';
COMMENT ON COLUMN reheat__run_inputs.input_digest IS 'The digest of the inputs.';
COMMENT ON COLUMN reheat__run_inputs.furnace_settings IS 'The row of each furnace, by its id.';
COMMENT ON COLUMN reheat__run_inputs.windows IS 'The stops and outages that overlap the run.';

CREATE FUNCTION reheat__read_run_inputs(run reheat_run) RETURNS reheat__run_inputs
LANGUAGE sql STABLE
SET search_path = pg_catalog, pg_temp SET intervalstyle = postgres SET extra_float_digits = 1 AS $$
    SELECT (SELECT name FROM @extschema@.reheat_plan WHERE plan_id = run.plan_id),
           @extschema@.reheat__input_digest(run.plan_id, run.starts_at, run.ends_at),
           (SELECT jsonb_object_agg(f.furnace_id, to_jsonb(f.*))
            FROM @extschema@.reheat_furnace f WHERE f.line_id = run.line_id),
           (SELECT jsonb_agg(w.*)
            FROM (SELECT line_id, NULL AS furnace_id, starts_at, ends_at, reason
                  FROM @extschema@.reheat_mill_stop
                  UNION ALL
                  SELECT line_id, furnace_id, starts_at, ends_at, reason
                  FROM @extschema@.reheat_outage) w
            WHERE w.line_id = run.line_id AND w.ends_at > run.starts_at
              AND w.starts_at < run.ends_at)
$$;

COMMENT ON FUNCTION reheat__read_run_inputs(reheat_run) IS
    'Internal: reads what a run copies from the input tables.';

-- Columns are named, so that one that a user has added takes its default.
CREATE FUNCTION reheat__store_run(run reheat_run, run_billets reheat_run_billet[],
                                  run_furnaces reheat_run_furnace[], run_heat reheat_run_heat[],
                                  inputs reheat__run_inputs)
RETURNS bigint LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    new_id bigint;
BEGIN
    INSERT INTO @extschema@.reheat_run (
        plan_id, objective, algorithm, seed, time_limit, as_of, options, publish, billets, mass_t,
        furnaces_used, fuel_m3, energy_gj, gj_per_t, co2_t, cost, mu1, mu2, pace_ratio, makespan,
        mill_idle, baseline_fuel_m3, baseline_energy_gj, saving_percent, floor_energy_gj,
        objective_value, status, overrun, warnings, stop_reason, evaluations, elapsed,
        baseline_co2_t, baseline_cost, baseline_mu1, baseline_mu2, line_id, starts_at, ends_at,
        charge_transfer, discharge_transfer, ambient_temp_c, cooling_model, under_way,
        next_event_at, plan_name, input_digest)
    SELECT
        plan_id, objective, algorithm, seed, time_limit, as_of, options, publish, billets, mass_t,
        furnaces_used, fuel_m3, energy_gj, gj_per_t, co2_t, cost, mu1, mu2, pace_ratio, makespan,
        mill_idle, baseline_fuel_m3, baseline_energy_gj, saving_percent, floor_energy_gj,
        objective_value, status, overrun, warnings, stop_reason, evaluations, elapsed,
        baseline_co2_t, baseline_cost, baseline_mu1, baseline_mu2, line_id, starts_at, ends_at,
        charge_transfer, discharge_transfer, ambient_temp_c, cooling_model, under_way,
        next_event_at, inputs.plan_name, inputs.input_digest
    FROM (SELECT (run).*) r
    RETURNING run_id INTO new_id;

    INSERT INTO @extschema@.reheat_run_billet (
        run_id, rolling_seq, seq, billet_id, furnace_id, furnace_seq, charge_at, discharge_at, wait,
        residence, heating_time, charge_temp_c, fuel_m3, energy_gj, grade, thickness_mm, width_mm,
        length_mm, mass_kg, arrives_at, arrival_temp_c, target_temp_c, max_residence, rolling_time,
        pause_after, due_at, charge_recorded, discharge_recorded)
    SELECT
        new_id, rolling_seq, seq, billet_id, furnace_id, furnace_seq, charge_at, discharge_at, wait,
        residence, heating_time, charge_temp_c, fuel_m3, energy_gj, grade, thickness_mm, width_mm,
        length_mm, mass_kg, arrives_at, arrival_temp_c, target_temp_c, max_residence, rolling_time,
        pause_after, due_at, charge_recorded, discharge_recorded
    FROM unnest(run_billets);

    INSERT INTO @extschema@.reheat_run_furnace (
        run_id, furnace_id, capacity, billets, mass_t, span, fuel_m3, holding_fuel_m3, energy_gj,
        settings)
    SELECT
        new_id, furnace_id, capacity, billets, mass_t, span, fuel_m3, holding_fuel_m3, energy_gj,
        inputs.furnace_settings -> furnace_id
    FROM unnest(run_furnaces);

    INSERT INTO @extschema@.reheat_run_heat (run_id, furnace_id, term_seq, side, term, energy_gj)
    SELECT new_id, furnace_id, term_seq, side, term, energy_gj FROM unnest(run_heat);

    INSERT INTO @extschema@.reheat_run_window (
        run_id, window_seq, furnace_id, starts_at, ends_at, reason)
    SELECT
        new_id, row_number() OVER (ORDER BY starts_at, ends_at, furnace_id COLLATE "C" NULLS FIRST),
        furnace_id, starts_at, ends_at, reason
    FROM jsonb_to_recordset(inputs.windows)
         AS w (furnace_id text, starts_at timestamptz, ends_at timestamptz, reason text);

    RETURN new_id;
END
$$;

COMMENT ON FUNCTION reheat__store_run(reheat_run, reheat_run_billet[], reheat_run_furnace[],
                                      reheat_run_heat[], reheat__run_inputs) IS
    'Internal: inserts a solved run, and returns its run_id.';

CREATE FUNCTION reheat_save(
    plan_id bigint, objective text DEFAULT 'fuel', algorithm text DEFAULT 'de_tabu',
    seed bigint DEFAULT 0, time_limit interval DEFAULT NULL, as_of timestamptz DEFAULT NULL,
    options jsonb DEFAULT '{}', publish boolean DEFAULT true)
RETURNS bigint LANGUAGE c AS 'MODULE_PATHNAME';

COMMENT ON FUNCTION reheat_save(bigint, text, text, bigint, interval, timestamptz, jsonb,
                                boolean) IS
    'Solves a plan as reheat_schedule does, stores the run, and returns its run_id. A published '
    'run becomes the plan''s current one.';

CREATE FUNCTION reheat__save_within(
    plan_id bigint, objective text, algorithm text, seed bigint, time_limit interval,
    as_of timestamptz, options jsonb, publish boolean, plan_limit interval)
RETURNS bigint LANGUAGE c AS 'MODULE_PATHNAME', 'reheat_save';

COMMENT ON FUNCTION reheat__save_within(bigint, text, text, bigint, interval, timestamptz, jsonb,
                                        boolean, interval) IS
    'Internal: reheat_save without warnings, whose search ends at plan_limit at the latest.';

-- A view reads tables with its owner's rights, which here would pass over row-level security, and
-- PostgreSQL 14 has no security_invoker. So the views read through these functions, which have the
-- caller's rights. The planner inlines them as long as they have no SET clause.

CREATE FUNCTION reheat__plans() RETURNS SETOF reheat_plan
LANGUAGE sql STABLE PARALLEL SAFE AS 'SELECT * FROM @extschema@.reheat_plan';
CREATE FUNCTION reheat__runs() RETURNS SETOF reheat_run
LANGUAGE sql STABLE PARALLEL SAFE AS 'SELECT * FROM @extschema@.reheat_run';
CREATE FUNCTION reheat__run_billets() RETURNS SETOF reheat_run_billet
LANGUAGE sql STABLE PARALLEL SAFE AS 'SELECT * FROM @extschema@.reheat_run_billet';

COMMENT ON FUNCTION reheat__plans() IS 'Internal: the plans that the caller may see.';
COMMENT ON FUNCTION reheat__runs() IS 'Internal: the runs that the caller may see.';
COMMENT ON FUNCTION reheat__run_billets() IS 'Internal: the rows of runs that the caller may see.';

CREATE VIEW reheat_current_run AS
SELECT p.plan_id, r.*
FROM reheat__plans() p,
LATERAL (
    SELECT run_id,
           input_digest <> reheat__input_digest(plan_id, starts_at, ends_at) AS is_stale,
           (under_way AND next_event_at < statement_timestamp()) AS is_overtaken,
           created_at, objective, algorithm, seed, time_limit, as_of, options, billets, mass_t,
           furnaces_used, fuel_m3, energy_gj, gj_per_t, co2_t, cost, mu1, mu2, pace_ratio,
           makespan, mill_idle, baseline_fuel_m3, baseline_energy_gj, saving_percent,
           floor_energy_gj, objective_value, status, overrun, warnings, stop_reason, evaluations,
           elapsed, baseline_co2_t, baseline_cost, baseline_mu1, baseline_mu2, plan_name, line_id,
           starts_at, ends_at, under_way, next_event_at
    FROM reheat__runs()
    WHERE plan_id = p.plan_id AND publish
    ORDER BY run_id DESC
    LIMIT 1) r;

CREATE VIEW reheat_current_schedule AS
SELECT r.plan_id, r.run_id, r.is_stale, r.is_overtaken, b.seq, b.billet_id, b.furnace_id,
       b.furnace_seq, b.charge_at, b.discharge_at, b.wait, b.residence, b.heating_time,
       b.charge_temp_c, b.fuel_m3, b.energy_gj, r.fuel_m3 AS total_fuel_m3, r.mu1, r.mu2, r.status,
       r.line_id, b.rolling_seq, b.grade, b.thickness_mm, b.width_mm, b.length_mm, b.mass_kg,
       b.arrives_at, b.arrival_temp_c, b.target_temp_c, b.max_residence, b.rolling_time,
       b.pause_after, b.due_at, b.charge_recorded, b.discharge_recorded
FROM reheat_current_run r JOIN reheat__run_billets() b USING (run_id);

COMMENT ON VIEW reheat_current_run IS 'The newest published run of each plan.';
COMMENT ON COLUMN reheat_current_run.is_stale IS
    'Whether an input of the plan has changed since the run was solved.';
COMMENT ON COLUMN reheat_current_run.is_overtaken IS
    'Whether the plan is under way, and the clock has passed a charge or discharge that the run '
    'has only planned.';
COMMENT ON VIEW reheat_current_schedule IS 'The rows of the newest published run of each plan.';
COMMENT ON COLUMN reheat_current_schedule.total_fuel_m3 IS 'The whole run''s fuel, in normal m3.';

-- The other columns of the views mean what they mean where they come from.
DO $$
DECLARE
    pair record;
    statement text;
BEGIN
    FOR pair IN VALUES ('reheat_current_run'::regclass, 'reheat_run'::regclass),
                       ('reheat_current_schedule', 'reheat_current_run'),
                       ('reheat_current_schedule', 'reheat_run_billet')
    LOOP
        FOR statement IN
            SELECT format('COMMENT ON COLUMN %s.%I IS %L', pair.column1, attname,
                          col_description(source.attrelid, source.attnum))
            FROM pg_attribute shown JOIN pg_attribute source USING (attname)
            WHERE shown.attrelid = pair.column1 AND source.attrelid = pair.column2
              AND shown.attnum > 0
        LOOP
            EXECUTE statement;
        END LOOP;
    END LOOP;
END
$$;

CREATE TYPE reheat_heat_balance_row AS (
    furnace_id text,
    side text,
    term text,
    energy_gj float8,
    share_percent float8
);

COMMENT ON TYPE reheat_heat_balance_row IS 'One term of one furnace''s heat balance.';
COMMENT ON COLUMN reheat_heat_balance_row.furnace_id IS 'The furnace.';
COMMENT ON COLUMN reheat_heat_balance_row.side IS 'in or out.';
COMMENT ON COLUMN reheat_heat_balance_row.term IS 'The name of the term, such as flue_gas.';
COMMENT ON COLUMN reheat_heat_balance_row.energy_gj IS 'Its heat over the whole run, in GJ.';
COMMENT ON COLUMN reheat_heat_balance_row.share_percent IS
    'Its share of that side of the furnace''s balance, in percent; NULL for a cold furnace.';

CREATE FUNCTION reheat_heat_balance(run_id bigint) RETURNS SETOF reheat_heat_balance_row
LANGUAGE plpgsql STABLE PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF run_id IS NULL THEN
        RAISE null_value_not_allowed USING MESSAGE = 'run_id must not be null';
    END IF;
    IF NOT EXISTS (SELECT FROM @extschema@.reheat_run r WHERE r.run_id = reheat_heat_balance.run_id)
    THEN
        RAISE no_data_found USING
            MESSAGE = format('run %s does not exist', run_id),
            HINT = 'reheat_save stores a run and returns its run_id.';
    END IF;
    RETURN QUERY
        SELECT h.furnace_id, h.side, h.term, h.energy_gj,
               100 * h.energy_gj / nullif(sum(h.energy_gj) OVER one_side, 0)
        FROM @extschema@.reheat_run_heat h
        WHERE h.run_id = reheat_heat_balance.run_id
        WINDOW one_side AS (PARTITION BY h.furnace_id, h.side ORDER BY h.term_seq
                            ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)
        ORDER BY h.furnace_id COLLATE "C", h.term_seq;
END
$$;

COMMENT ON FUNCTION reheat_heat_balance(bigint) IS
    'The 5 inflows and 8 outflows of heat of each furnace in a stored run, in GJ.';
-- From a spreadsheet, and back to one.

CREATE FUNCTION reheat_import_billets(plan_id bigint, file bytea, options jsonb DEFAULT '{}')
RETURNS int
LANGUAGE c VOLATILE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION reheat_import_billets IS
    'Adds or updates a plan''s billets from a CSV file, all or none, and returns how many the file '
    'lists. Recorded facts are kept.';

-- Apostrophes that are already there count too, so that reheat_import_billets can take exactly one
-- away again. Some spreadsheets skip leading white space before they look for a formula.
CREATE FUNCTION reheat_csv_text(value text) RETURNS text
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE SET search_path = pg_catalog, pg_temp
RETURN CASE WHEN value COLLATE "C" ~ E'^[''\\s]*[-=+@]' THEN '''' || value ELSE value END;
COMMENT ON FUNCTION reheat_csv_text IS
    'The text with an apostrophe in front if a spreadsheet would take it for a formula.';

CREATE TYPE reheat_export_row AS (
    seq int,
    billet_id text,
    grade text,
    furnace_id text,
    furnace_seq int,
    charge_at timestamp,
    discharge_at timestamp,
    wait_min numeric,
    residence_min numeric,
    heating_time_min numeric,
    charge_temp_c numeric,
    fuel_m3 numeric
);
COMMENT ON TYPE reheat_export_row IS 'One billet of a stored run, as a spreadsheet reads it.';
COMMENT ON COLUMN reheat_export_row.seq IS 'Place in the rolling order, as in reheat_billet.';
COMMENT ON COLUMN reheat_export_row.billet_id IS 'The billet, through reheat_csv_text.';
COMMENT ON COLUMN reheat_export_row.grade IS 'Its steel grade, through reheat_csv_text.';
COMMENT ON COLUMN reheat_export_row.furnace_id IS 'Its furnace, through reheat_csv_text.';
COMMENT ON COLUMN reheat_export_row.furnace_seq IS 'Its place in that furnace''s charges, from 1.';
COMMENT ON COLUMN reheat_export_row.charge_at IS 'Time of charging in the session''s time zone.';
COMMENT ON COLUMN reheat_export_row.discharge_at IS
    'Time of discharge in the session''s time zone.';
COMMENT ON COLUMN reheat_export_row.wait_min IS 'Time from arrival to charging, min.';
COMMENT ON COLUMN reheat_export_row.residence_min IS 'Time in the furnace, min.';
COMMENT ON COLUMN reheat_export_row.heating_time_min IS 'Least time in the furnace, min.';
COMMENT ON COLUMN reheat_export_row.charge_temp_c IS 'Mean temperature when charged, deg C.';
COMMENT ON COLUMN reheat_export_row.fuel_m3 IS 'Its share of the modelled fuel, normal m3.';

CREATE FUNCTION reheat_export(run_id bigint) RETURNS SETOF reheat_export_row
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF run_id IS NULL THEN
        RAISE null_value_not_allowed USING MESSAGE = 'run_id must not be null';
    END IF;
    IF NOT EXISTS (SELECT FROM @extschema@.reheat_run r WHERE r.run_id = reheat_export.run_id) THEN
        RAISE no_data_found USING MESSAGE = format('run %s does not exist', run_id);
    END IF;
    RETURN QUERY
    SELECT b.seq, @extschema@.reheat_csv_text(b.billet_id), @extschema@.reheat_csv_text(b.grade),
           @extschema@.reheat_csv_text(b.furnace_id), b.furnace_seq,
           date_trunc('second', b.charge_at::timestamp),
           date_trunc('second', b.discharge_at::timestamp),
           round(extract(epoch FROM b.wait) / 60, 1),
           round(extract(epoch FROM b.residence) / 60, 1),
           round(extract(epoch FROM b.heating_time) / 60, 1),
           round(b.charge_temp_c::numeric), round(b.fuel_m3::numeric, 1)
    FROM @extschema@.reheat_run_billet b
    WHERE b.run_id = reheat_export.run_id
    ORDER BY b.rolling_seq;
END
$$;
COMMENT ON FUNCTION reheat_export IS
    'A stored run''s schedule for a CSV file: local times, minutes, and no text that is a formula.';
-- Pictures of stored runs. They are volatile so that they see a run that the same statement saved.

CREATE FUNCTION reheat_gantt(run_id bigint) RETURNS text
LANGUAGE c VOLATILE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION reheat_gantt(bigint) IS
    'A stored run''s Gantt chart as SVG, in the session''s time zone.';

CREATE FUNCTION reheat_gantt(run_id bigint, starts_at timestamptz, ends_at timestamptz) RETURNS text
LANGUAGE c VOLATILE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION reheat_gantt(bigint, timestamptz, timestamptz) IS
    'The part of that chart between two instants. NULL stands for the run''s own start or end.';

CREATE FUNCTION reheat_report(run_id bigint) RETURNS text
LANGUAGE c VOLATILE AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION reheat_report IS
    'A stored run''s figures, chart, heat balance and charge lists as one HTML page.';

CREATE TABLE reheat_refresh_log (
    log_id         bigint GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY,
    plan_id        bigint NOT NULL,
    failed_at      timestamptz NOT NULL DEFAULT clock_timestamp(),
    sqlstate       text NOT NULL,
    message        text NOT NULL,
    detail         text,
    hint           text,
    attempts       bigint NOT NULL DEFAULT 1,
    last_failed_at timestamptz NOT NULL DEFAULT clock_timestamp(),
    ended_at       timestamptz,
    input_digest   bytea
);

CREATE INDEX reheat_refresh_log_lasting_idx ON reheat_refresh_log (plan_id) WHERE ended_at IS NULL;

SELECT pg_catalog.pg_extension_config_dump('reheat_refresh_log', '');
SELECT pg_catalog.pg_extension_config_dump('reheat_refresh_log_log_id_seq', '');

COMMENT ON TABLE reheat_refresh_log IS
    'Each failure of reheat_refresh to solve a plan. A failure that repeats stays one row.';
COMMENT ON COLUMN reheat_refresh_log.log_id IS 'Identifies the failure.';
COMMENT ON COLUMN reheat_refresh_log.plan_id IS 'The plan that could not be solved.';
COMMENT ON COLUMN reheat_refresh_log.failed_at IS 'The instant at which it first failed this way.';
COMMENT ON COLUMN reheat_refresh_log.sqlstate IS 'The SQLSTATE of the error.';
COMMENT ON COLUMN reheat_refresh_log.message IS 'The message of the error.';
COMMENT ON COLUMN reheat_refresh_log.detail IS 'Its DETAIL, if it has one.';
COMMENT ON COLUMN reheat_refresh_log.hint IS 'Its HINT, if it has one.';
COMMENT ON COLUMN reheat_refresh_log.attempts IS 'The number of attempts that failed this way.';
COMMENT ON COLUMN reheat_refresh_log.last_failed_at IS 'The instant of the latest of them.';
COMMENT ON COLUMN reheat_refresh_log.ended_at IS
    'The instant at which a refresh found the failure over, or replaced by another; NULL while it '
    'lasts.';
COMMENT ON COLUMN reheat_refresh_log.input_digest IS
    'A digest of the inputs that failed, which saves trying the same ones again.';

CREATE FUNCTION reheat__end_failure(plan_id bigint) RETURNS void
LANGUAGE sql SET search_path = pg_catalog, pg_temp AS $$
    UPDATE @extschema@.reheat_refresh_log SET ended_at = clock_timestamp()
    WHERE plan_id = $1 AND ended_at IS NULL
$$;

COMMENT ON FUNCTION reheat__end_failure(bigint) IS
    'Internal: notes that a plan no longer fails as it did.';

-- Numbers in a message move with the clock, so the same inputs and SQLSTATE are the same failure.
CREATE FUNCTION reheat__log_failure(the_plan bigint, digest bytea, code text, new_message text,
                                    new_detail text, new_hint text)
RETURNS void LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    UPDATE @extschema@.reheat_refresh_log l
    SET attempts = attempts + 1, last_failed_at = clock_timestamp(), input_digest = digest
    WHERE plan_id = the_plan AND ended_at IS NULL AND l.sqlstate = code
      AND (input_digest = digest OR (message = new_message AND coalesce(detail, '') = new_detail));
    IF FOUND THEN
        RETURN;
    END IF;

    PERFORM @extschema@.reheat__end_failure(the_plan);
    INSERT INTO @extschema@.reheat_refresh_log
        (plan_id, sqlstate, message, detail, hint, input_digest)
    VALUES (the_plan, code, new_message, nullif(new_detail, ''), nullif(new_hint, ''), digest);
    RAISE WARNING USING
        MESSAGE = format('could not refresh plan %s: %s', the_plan, new_message),
        HINT = 'The whole error is in reheat_refresh_log.';
END
$$;

COMMENT ON FUNCTION reheat__log_failure(bigint, bytea, text, text, text, text) IS
    'Internal: logs a failed refresh, or counts it if it repeats the last one.';

CREATE INDEX reheat_plan_auto_refresh_idx ON reheat_plan (plan_id) WHERE auto_refresh;

CREATE SEQUENCE reheat__refresh_turn;
SELECT pg_catalog.pg_extension_config_dump('reheat__refresh_turn', '');
COMMENT ON SEQUENCE reheat__refresh_turn IS
    'Internal: counts the calls of reheat_refresh, so that old plans are checked in turns.';

CREATE FUNCTION reheat__may_commit() RETURNS boolean
LANGUAGE c AS 'MODULE_PATHNAME', 'reheat_may_commit';

COMMENT ON FUNCTION reheat__may_commit() IS 'Internal: whether the calling procedure may COMMIT.';

CREATE FUNCTION reheat__refresh_is_due(the_plan bigint, clock timestamptz) RETURNS boolean
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN EXISTS (SELECT FROM @extschema@.reheat_plan WHERE plan_id = the_plan AND auto_refresh)
       AND coalesce((SELECT (under_way AND next_event_at < clock) OR is_stale
                     FROM @extschema@.reheat_current_run WHERE plan_id = the_plan), true);
END
$$;

COMMENT ON FUNCTION reheat__refresh_is_due(bigint, timestamptz) IS
    'Internal: whether an auto_refresh plan has no current run, or a stale or overtaken one.';

-- Checking a plan reads its billets. So that a plant which never turns auto_refresh off does not
-- pay for its whole history each minute, plans that have lain still for a week are checked in
-- turns, about 100 in a call.
CREATE FUNCTION reheat__plans_to_check(turn bigint) RETURNS TABLE (plan_id bigint, is_old boolean)
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp SET jit = off AS $$
    WITH watched AS (
        SELECT p.plan_id,
               p.starts_at < week_ago
               AND EXISTS (SELECT FROM @extschema@.reheat_run r
                           WHERE r.plan_id = p.plan_id AND r.publish)
               AND NOT EXISTS (SELECT FROM @extschema@.reheat_run r
                               WHERE r.plan_id = p.plan_id AND r.publish
                                 AND greatest(r.created_at, r.ends_at) >= week_ago) AS is_old
        FROM @extschema@.reheat_plan p,
             (SELECT statement_timestamp() - interval '168 hours') AS ago (week_ago)
        WHERE p.auto_refresh)
    SELECT plan_id, is_old FROM watched
    WHERE NOT is_old
       OR (hashint8(plan_id) + turn)
          % (SELECT greatest(1, (count(*) + 99) / 100) FROM watched WHERE is_old) = 0
$$;

COMMENT ON FUNCTION reheat__plans_to_check(bigint) IS
    'Internal: the auto_refresh plans that one call of reheat_refresh looks at.';

-- Whatever may be slow goes last, where it delays nothing else. Failing plans take turns, in case
-- one of them uses up a statement_timeout each time.
CREATE FUNCTION reheat__plans_to_refresh(clock timestamptz) RETURNS bigint[]
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp SET jit = off AS $$
DECLARE
    turn constant bigint := nextval('@extschema@.reheat__refresh_turn');
BEGIN
    RETURN ARRAY(
        SELECT plan_id
        FROM (SELECT c.plan_id, c.is_old FROM @extschema@.reheat__plans_to_check(turn) c
              WHERE @extschema@.reheat__refresh_is_due(c.plan_id, clock)) due
        FULL JOIN (SELECT plan_id, max(last_failed_at) AS last_failed_at
                   FROM @extschema@.reheat_refresh_log WHERE ended_at IS NULL
                   GROUP BY plan_id) failing USING (plan_id)
        LEFT JOIN @extschema@.reheat_plan p USING (plan_id)
        ORDER BY failing.last_failed_at NULLS FIRST, due.is_old, p.refresh_arguments ? 'time_limit',
                 (SELECT count(*) FROM @extschema@.reheat_billet b WHERE b.plan_id = p.plan_id),
                 plan_id);
END
$$;

COMMENT ON FUNCTION reheat__plans_to_refresh(timestamptz) IS
    'Internal: the plans that are due or failing, in the order in which to take them.';

-- One statement, so that the arguments, the current run and the plan come from one snapshot.
CREATE FUNCTION reheat__publish(the_plan bigint, clock timestamptz, plan_limit interval)
RETURNS void LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    -- A billet changes furnace only if that saves this share of a mean billet's fuel.
    move_threshold constant numeric := 0.05;
BEGIN
    PERFORM @extschema@.reheat__save_within(
        p.plan_id, coalesce(p.refresh_arguments ->> 'objective', 'fuel'), 'de_tabu', 0,
        (p.refresh_arguments ->> 'time_limit')::interval,
        CASE WHEN facts.under_way THEN greatest(clock, facts.latest) END,
        CASE WHEN jsonb_typeof(own.options) <> 'object' THEN own.options  -- to be refused
             WHEN r.run_id IS NULL AND NOT own.options ? 'start_run'
             THEN own.options - 'move_threshold'
             ELSE jsonb_build_object('start_run', r.run_id, 'move_threshold', move_threshold)
                  || own.options
        END,
        true, plan_limit)
    FROM @extschema@.reheat_plan p
    LEFT JOIN @extschema@.reheat_current_run r USING (plan_id),
    coalesce(nullif(p.refresh_arguments -> 'options', 'null'), '{}') AS own (options),
    LATERAL (SELECT count(charged_at) > 0 AND count(discharged_at) < count(*) AS under_way,
                    max(greatest(charged_at, discharged_at)) AS latest
             FROM @extschema@.reheat_billet WHERE plan_id = the_plan) facts
    WHERE p.plan_id = the_plan;
END
$$;

COMMENT ON FUNCTION reheat__publish(bigint, timestamptz, interval) IS
    'Internal: solves a plan from its current run, with its refresh_arguments, and publishes it.';

-- Returns the message of a cancel, which the caller must obey, or else NULL.
CREATE FUNCTION reheat__refresh_plan(the_plan bigint, clock timestamptz, plan_limit interval)
RETURNS text LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    digest bytea;
    error_detail text;
    error_hint text;
BEGIN
    -- No writer of the plant's takes this lock. Once it is ours, another call may just have
    -- published the plan, so whether it is due is asked again.
    IF NOT pg_try_advisory_xact_lock('@extschema@.reheat_plan'::regclass::oid::int,
                                     hashint8(the_plan)) THEN
        RETURN NULL;
    END IF;

    BEGIN
        IF @extschema@.reheat__refresh_is_due(the_plan, clock) THEN
            digest := @extschema@.reheat__input_digest(the_plan, '-infinity', 'infinity');
            -- Wrong data and an impossible plan stay so until they are edited.
            IF EXISTS (SELECT FROM @extschema@.reheat_refresh_log l
                       WHERE plan_id = the_plan AND ended_at IS NULL AND input_digest = digest
                         AND left(l.sqlstate, 2) IN ('22', 'RH')
                         AND last_failed_at > clock_timestamp() - interval '1 hour') THEN
                RETURN NULL;
            END IF;
            PERFORM @extschema@.reheat__publish(the_plan, clock, plan_limit);
        END IF;
        PERFORM @extschema@.reheat__end_failure(the_plan);
        RETURN NULL;
    -- OTHERS leaves out a cancel, which is also how statement_timeout shows itself.
    EXCEPTION WHEN OTHERS OR query_canceled THEN
        GET STACKED DIAGNOSTICS error_detail = PG_EXCEPTION_DETAIL, error_hint = PG_EXCEPTION_HINT;
        PERFORM @extschema@.reheat__log_failure(the_plan, digest, SQLSTATE, SQLERRM, error_detail,
                                                error_hint);
        RETURN CASE SQLSTATE WHEN '57014' THEN SQLERRM END;
    END;
END
$$;

COMMENT ON FUNCTION reheat__refresh_plan(bigint, timestamptz, interval) IS
    'Internal: refreshes one plan unless another call has it, and logs a failure.';

CREATE FUNCTION reheat__check_refresh_arguments(plan_limit interval, as_of timestamptz)
RETURNS void LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF plan_limit <= '0' OR plan_limit > '366 days' OR date_trunc('month', plan_limit) <> '0' THEN
        RAISE invalid_parameter_value USING MESSAGE = format(
            'plan_limit must be above 0 and at most 366 days, without months, but is %s',
            plan_limit);
    END IF;
    IF as_of NOT BETWEEN '0001-01-01 00:00+00' AND '9999-12-31 00:00+00' THEN
        RAISE invalid_parameter_value USING MESSAGE = format(
            'as_of must lie in the years 1 to 9999, but is %s', as_of);
    END IF;
END
$$;

COMMENT ON FUNCTION reheat__check_refresh_arguments(interval, timestamptz) IS
    'Internal: refuses bad arguments of reheat_refresh, before they are logged against each plan.';

-- A procedure with a SET clause cannot commit, so this one names everything in full.
CREATE PROCEDURE reheat_refresh(plan_limit interval DEFAULT '30 s', as_of timestamptz DEFAULT NULL)
LANGUAGE plpgsql AS $$
DECLARE
    may_commit constant boolean := @extschema@.reheat__may_commit();
    plans bigint[];
    the_plan bigint;
    cancel pg_catalog.text;
BEGIN
    PERFORM @extschema@.reheat__check_refresh_arguments(plan_limit, as_of);
    plans := @extschema@.reheat__plans_to_refresh(coalesce(as_of, pg_catalog.clock_timestamp()));
    -- Without commits the plans' locks pile up in a table that the whole server shares.
    IF NOT may_commit AND pg_catalog.cardinality(plans) OPERATOR(pg_catalog.>) 500 THEN
        RAISE NOTICE 'refreshing 500 of % plans, because this call cannot commit',
            pg_catalog.cardinality(plans);
        plans := plans[:500];
    END IF;

    FOREACH the_plan IN ARRAY plans LOOP
        IF may_commit THEN
            COMMIT;
            -- A serializable reader could make the plant's writes fail.
            SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
        END IF;
        cancel := @extschema@.reheat__refresh_plan(
            the_plan, coalesce(as_of, pg_catalog.clock_timestamp()), plan_limit);
        EXIT WHEN cancel IS NOT NULL;
    END LOOP;

    IF cancel IS NOT NULL AND may_commit THEN
        COMMIT;
        RAISE query_canceled USING MESSAGE = cancel;
    ELSIF cancel IS NOT NULL THEN
        -- An error would take the log and the other plans' runs with it.
        RAISE WARNING 'refresh stopped early: %', cancel;
    END IF;
END
$$;

COMMENT ON PROCEDURE reheat_refresh(interval, timestamptz) IS
    'Solves and publishes each auto_refresh plan that has changed, or that the clock has '
    'overtaken. No search runs past plan_limit. as_of stands in for the clock.';

-- Rows that another transaction holds are left for the next call, so that pruning waits for nobody.
CREATE FUNCTION reheat_prune(older_than interval) RETURNS bigint
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    clock constant timestamptz := clock_timestamp();
    -- A plan that a policy hides may well exist.
    plans_are_hidden constant boolean := row_security_active('@extschema@.reheat_plan');
    removed bigint;
BEGIN
    IF older_than IS NULL THEN
        RAISE null_value_not_allowed USING MESSAGE = 'older_than must not be null';
    END IF;
    IF older_than < '0' THEN
        RAISE invalid_parameter_value USING
            MESSAGE = format('older_than must not be negative, but is %s', older_than);
    END IF;

    DELETE FROM @extschema@.reheat_run WHERE run_id IN (
        SELECT r.run_id FROM @extschema@.reheat_run r
        WHERE clock - r.created_at > older_than
          AND NOT (r.publish
                   AND NOT EXISTS (SELECT FROM @extschema@.reheat_run newer
                                   WHERE newer.plan_id = r.plan_id AND newer.publish
                                     AND newer.run_id > r.run_id)
                   AND (plans_are_hidden OR EXISTS (SELECT FROM @extschema@.reheat_plan p
                                                    WHERE p.plan_id = r.plan_id)))
        FOR UPDATE SKIP LOCKED);
    GET DIAGNOSTICS removed = ROW_COUNT;

    DELETE FROM @extschema@.reheat_refresh_log WHERE log_id IN (
        SELECT log_id FROM @extschema@.reheat_refresh_log WHERE clock - failed_at > older_than
        FOR UPDATE SKIP LOCKED);
    RETURN removed;
END
$$;

COMMENT ON FUNCTION reheat_prune(interval) IS
    'Removes runs and log rows older than this, but never a current run. Returns the number of '
    'runs removed.';

-- Access. Every function runs with its caller's rights, so the rights on the tables decide all.

CREATE FUNCTION reheat__members(catalog regclass) RETURNS SETOF oid
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT d.objid FROM pg_depend d JOIN pg_extension e ON e.oid = d.refobjid
    WHERE d.refclassid = 'pg_extension'::regclass AND d.deptype = 'e' AND e.extname = 'reheat'
      AND d.classid = $1
$$;

COMMENT ON FUNCTION reheat__members(regclass) IS
    'Internal: the objects of the extension that one system catalog holds.';

CREATE FUNCTION reheat__rights(access text) RETURNS TABLE (relation regclass, rights text)
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT c.oid::regclass,
           CASE WHEN access = 'none' THEN NULL
                -- pg_dump reads the sequences too.
                WHEN access = 'reader' OR c.relkind = 'v' THEN 'SELECT'
                WHEN c.relkind = 'S' THEN 'SELECT, USAGE'
                -- A run is stored, published, withdrawn or deleted, but its figures are not edited.
                WHEN c.relname = 'reheat_run' THEN 'SELECT, INSERT, UPDATE (publish), DELETE'
                WHEN starts_with(c.relname, 'reheat_run_') THEN 'SELECT, INSERT, DELETE'
                WHEN access = 'engineer'
                     OR c.relname IN ('reheat_plan', 'reheat_billet', 'reheat_mill_stop',
                                      'reheat_outage', 'reheat_refresh_log')
                THEN 'SELECT, INSERT, UPDATE, DELETE'
                ELSE 'SELECT'
           END
    FROM pg_class c
    WHERE c.oid IN (SELECT @extschema@.reheat__members('pg_class'))
      AND c.relkind IN ('r', 'v', 'S')
$$;

COMMENT ON FUNCTION reheat__rights(text) IS
    'Internal: each table, view and sequence of the extension, with the rights that access gives.';

CREATE FUNCTION reheat_grant(role name, access text) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    grantee constant regrole := (SELECT oid FROM pg_roles WHERE rolname = role);
    extension_owner regrole;
    extension_schema regnamespace;
    relation regclass;
    rights text;
    routine regprocedure;
BEGIN
    SELECT extowner, extnamespace INTO extension_owner, extension_schema
    FROM pg_extension WHERE extname = 'reheat';
    IF role IS NULL OR access IS NULL THEN
        RAISE null_value_not_allowed USING MESSAGE = 'role and access must not be null';
    ELSIF access NOT IN ('reader', 'planner', 'engineer', 'none') THEN
        RAISE invalid_parameter_value USING
            MESSAGE = format('unknown access "%s"', access),
            HINT = 'Valid levels of access are reader, planner, engineer and none.';
    ELSIF grantee IS NULL THEN
        RAISE undefined_object USING MESSAGE = format('role "%s" does not exist', role);
    ELSIF NOT pg_has_role(extension_owner, 'USAGE') THEN
        -- GRANT itself would only warn.
        RAISE insufficient_privilege USING MESSAGE = 'must be owner of extension reheat';
    ELSIF grantee = extension_owner THEN
        RAISE invalid_parameter_value USING
            MESSAGE = format('role "%s" owns extension reheat, and keeps every right', role);
    END IF;

    FOR relation, rights IN SELECT * FROM @extschema@.reheat__rights(access) LOOP
        EXECUTE format('REVOKE ALL ON %s FROM %s', relation, grantee);
        CONTINUE WHEN rights IS NULL;
        EXECUTE format('GRANT %s ON %s TO %s', rights, relation, grantee);
    END LOOP;
    IF access = 'none' THEN
        RETURN;
    END IF;

    -- These two are needed only where they have been taken from PUBLIC.
    IF NOT has_schema_privilege(grantee, extension_schema, 'USAGE') THEN
        EXECUTE format('GRANT USAGE ON SCHEMA %s TO %s', extension_schema, grantee);
    END IF;
    FOR routine IN SELECT member FROM @extschema@.reheat__members('pg_proc') member
                   WHERE NOT has_function_privilege(grantee, member, 'EXECUTE')
    LOOP
        EXECUTE format('GRANT EXECUTE ON ROUTINE %s TO %s', routine, grantee);
    END LOOP;
END
$$;

COMMENT ON FUNCTION reheat_grant(name, text) IS
    'Sets a role''s rights on the extension''s tables to those of a reader, planner or engineer, '
    'or to none.';

-- The installing role's default privileges may have opened each new table to everyone.
DO $$
DECLARE
    relation regclass;
BEGIN
    FOR relation IN SELECT r.relation FROM @extschema@.reheat__rights('none') r LOOP
        EXECUTE format('REVOKE ALL ON %s FROM PUBLIC', relation);
    END LOOP;
END
$$;
