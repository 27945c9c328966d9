return (require "vagary.studies.study")
