return (require "vagary.studies.stats")
