"""Make circseriation/data/noaa_days.csv. Needs `pip install vega_datasets==0.9.0`."""

import pandas as pd
from vega_datasets import local_data


def by_day(readings, city):
    when = pd.to_datetime(readings["date"]).dt
    table = readings.assign(day=when.strftime("%m-%d"), hour=when.hour)
    table = table.pivot(index="day", columns="hour", values="temp").interpolate(axis=1)
    return table.rename(columns=lambda hour: f"{city}_{hour:02}h")


cities = [by_day(local_data.seattle_temps(), "seattle"), by_day(local_data.sf_temps(), "sf")]
pd.concat(cities, axis=1).round(2).to_csv("circseriation/data/noaa_days.csv")
