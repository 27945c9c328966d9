return (require "vagary.search.distances")
