return (require "vagary.studies.compare")
